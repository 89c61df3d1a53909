import { type Overview, overview } from "../ingest/overview.ts";
import type { Queryable } from "../store/database.ts";
import { oneLine, plural } from "../text/clean.ts";
import type { Answered } from "./outcome.ts";
import type { Question } from "./question.ts";
import { asText } from "./tables/present.ts";

const DATA = "data|data ?sets?|tables?|spreadsheets?|sheets";
const HOLDINGS = `${DATA}|documents?|docs|files|sources|information|info|topics|subjects|content|knowledge|things|questions`;
const WHAT = `(what|which)( (kinds?|sorts?|types?) of)? (${HOLDINGS})( (and|or) (${HOLDINGS}))?`;
const HELD = [
  "(do|can) (you|we|i) (have|know|cover|hold|see|use|query|search|answer|ask|help with)( you)?( about| access to| available| here)?",
  "(is|are) (there|available|loaded|covered|indexed|in (here|the knowledge base|the kb))",
  "have (you|we) got",
  "(has|have) been (added|uploaded|ingested|loaded)",
].join("|");

// Each is a whole question: "what do you know about parental leave?" is one for search.
const OVERVIEW_QUESTION = new RegExp(
  `^((hi|hey|hello|so|ok|please) )*(${[
    "what (all )?do you know( about)?",
    "what (can|could|should) (i|we) ask( you)?( about)?",
    "what can you (answer|tell (me|us)( about)?|help( me| us)? with)",
    "what( i)?s in (the|your|our|this) (knowledge ?base|kb)",
    "what does (the|your|our|this) (knowledge ?base|kb) (contain|cover|have|know)",
    `${WHAT} (${HELD})`,
    `how many (${DATA}|documents|docs|files) (${HELD})`,
    `(list|show)( me| us)?( all)?( the| your| our)?( available)? (${HOLDINGS})`,
    "(give (me|us) an )?overview( of (what you know|(the|your|our) knowledge ?base))?",
    "was weißt du( alles)?|welche (daten|dokumente|tabellen) (haben wir|hast du|gibt es)",
    "qué sabes|qué (datos|documentos|tablas) (tenemos|tienes|hay)",
    "que sais tu|quel(le)?s (données|documents|tableaux) (avons nous|as tu)",
  ].join("|")})( please| so far| right now| now)?$`,
  "u",
);
const ABOUT_DATA = new RegExp(`\\b(${DATA}|daten|tabellen|datos|tablas|données|tableaux)\\b`);

/** Answers "what do you know about?" and "what data do we have?", with no model. Gives nothing for other questions. */
export async function answerOverview(question: Question, { db }: { db: Queryable }): Promise<Answered | undefined> {
  const words = oneLine(question.text.toLowerCase().replace(/['’]/g, "").replace(/\P{L}/gu, " "));
  if (question.document || /\d/.test(question.text) || !OVERVIEW_QUESTION.test(words)) return undefined;
  const text = describe(await overview(db, question.audience), ABOUT_DATA.test(words));
  return { kind: "answered", status: "quoted", text, citations: [], notes: [], confident: false };
}

function describe(known: Overview, dataFirst: boolean): string {
  if (known.documents === 0)
    return "I have no documents that can be used here yet. Add some, and I can answer from them.";
  const lists = [documentList(known), tableList(known)];
  return [opening(known, dataFirst), ...(dataFirst ? lists.reverse() : lists)].filter(Boolean).join("\n\n");
}

function opening({ documents, tableCount, collections }: Overview, dataFirst: boolean): string {
  const tables = tableCount > 0 || dataFirst ? `, with ${plural(tableCount, "table")} that I can calculate with` : "";
  const places = collections.map(
    ({ name, documents }) => `${documents} ${name.includes(":") ? "here only" : `in ${asText(name)}`}`,
  );
  return `I have ${plural(documents, "document")}${places.length > 1 ? ` (${places.join(", ")})` : ""}${tables}.`;
}

function documentList({ main }: Overview): string {
  const lines = main.map(
    ({ name, topics }) => `- ${[asText(name), topics.map(asText).join(", ")].filter(Boolean).join(": ")}`,
  );
  return lines.length > 0 ? `**Main documents**\n\n${lines.join("\n")}` : "";
}

function tableList({ tables, tableCount }: Overview): string {
  const lines = tables.map(({ document, title, rows, columns, width }) => {
    const more = width > columns.length ? ` and ${width - columns.length} more` : "";
    return `- ${asText(title ? `${document}, ${title}` : document)} (${plural(rows, "row")}): ${columns.map(asText).join(", ")}${more}`;
  });
  if (tableCount > tables.length) lines.push(`- and ${plural(tableCount - tables.length, "older table")}`);
  return lines.length > 0 ? `**Tables**\n\n${lines.join("\n")}` : "";
}
