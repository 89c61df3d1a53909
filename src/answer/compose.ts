import { oneLine } from "../text/clean.ts";
import { type Span, wordsAt } from "../verify/find-quote.ts";
import { isFromWeb } from "../verify/policy.ts";
import type { JudgedClaim } from "../verify/verify.ts";
import { cite, citeWeb } from "./citations.ts";
import type { Draft } from "./draft.ts";
import type { Answered, Citation } from "./outcome.ts";
import { prose } from "./prose.ts";
import type { Source } from "./sources.ts";
import { citeTable } from "./tables/evidence.ts";
import { present } from "./tables/present.ts";
import type { Wording } from "./wording.ts";

type Reply = Pick<Answered, "text" | "citations" | "notes" | "chart">;

const CLAIMS_A_PARAGRAPH = 3;

/** Writes claims out with their marks, and the list of sources. Nothing in that list comes from the model. */
export function compose(claims: JudgedClaim[], sources: Source[], layout: Draft["layout"], say: Wording): Reply {
  const web = claims.filter((claim) => isFromWeb(claim, sources));
  const own = claims.filter((claim) => !web.includes(claim));
  // A lenient answer may hold a claim whose quote was not found. It gets no mark, since there is nothing to show.
  const shown = ({ cited }: JudgedClaim): JudgedClaim["cited"] =>
    cited.filter(({ source, spans }) => spans.length > 0 || sources[source - 1]?.kind === "rows");
  const uses = [...own, ...web].flatMap(shown);
  const order = [...new Set(uses.map(({ source }) => source))];

  const marked = (claim: JudgedClaim): string => {
    const numbers = new Set(shown(claim).map(({ source }) => order.indexOf(source) + 1));
    return withMarks(
      prose(claim.text),
      [...numbers].sort((a, b) => a - b),
    );
  };
  const citations = order.flatMap((number, i) => {
    const spans = uses.filter(({ source }) => source === number).flatMap(({ spans }) => spans);
    const source = sources[number - 1];
    return source ? citationOf(i + 1, source, spans) : [];
  });
  const rows = citations.find((citation) => citation.kind === "sql");
  const { table, chart, notes = [] } = rows ? present(rows) : {};

  const fromWeb = web.length > 0 && `**${say.fromWeb}** ${arrange(web.map(marked), "prose")}`;
  const text = [arrange(own.map(marked), layout), table, fromWeb].filter(Boolean).join("\n\n");
  return { text, citations, notes, chart };
}

function citationOf(n: number, source: Source, spans: Span[]): Citation {
  if (source.kind === "rows") return citeTable(n, source.table);
  const quote = wordsAt(spans, source.text);
  return source.kind === "web" ? citeWeb(n, source.page, quote) : cite(n, source.hit, quote);
}

/** The marks close the claim's last line of prose: after a fence they would break it. */
function withMarks(markdown: string, numbers: number[]): string {
  const marks = numbers.map((n) => `[${n}]`).join("");
  if (!marks) return markdown;
  if (!markdown.endsWith("\n```")) return `${markdown} ${marks}`;
  const fence = markdown.indexOf("\n```");
  return markdown.startsWith("```")
    ? `${markdown}\n${marks}`
    : `${markdown.slice(0, fence)} ${marks}${markdown.slice(fence)}`;
}

function arrange(claims: string[], layout: Draft["layout"]): string {
  if (layout !== "prose" && claims.length > 1) {
    const item = (claim: string, marker: string): string =>
      marker + claim.replaceAll("\n", `\n${" ".repeat(marker.length)}`);
    return claims.map((claim, i) => item(claim, layout === "steps" ? `${i + 1}. ` : "- ")).join("\n");
  }
  const separator = claims.some((claim) => claim !== oneLine(claim))
    ? () => "\n\n"
    : (i: number) => (i % CLAIMS_A_PARAGRAPH ? " " : "\n\n");
  return claims.map((claim, i) => (i > 0 ? separator(i) : "") + claim).join("");
}
