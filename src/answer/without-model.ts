import { tableTerms } from "../tables/table-terms.ts";
import { ranking, seen } from "./findings.ts";
import { quoteWeb } from "./from-web.ts";
import type { Answered, Refused } from "./outcome.ts";
import type { Question } from "./question.ts";
import { quote } from "./quote/quote.ts";
import { computeAnswer } from "./tables/compute.ts";
import { gatherTables } from "./tables/gather.ts";
import type { Work } from "./work.ts";

/** Computes the answer from a table, or quotes the documents, or refuses. A table's rows are never quoted. */
export async function withoutModel(question: Question, work: Work): Promise<Answered | Refused> {
  const { trace } = work;
  const hits = await work.find(question);
  const { tables, prose, tabular } = await gatherTables(question, hits, work);
  trace.note({ found: ranking(hits, tabular) });
  const computation = await trace.step("compute", () => computeAnswer(question, tables, work));
  const fromTable = (outcome: Answered | Refused): Answered | Refused => {
    trace.note({ route: "sql", passages: [] });
    return outcome;
  };
  if (computation.kind === "computed") return fromTable(computation.outcome);

  trace.note({ route: prose.length > 0 ? "passages" : "none", passages: prose.map(seen) });
  const quoted = await trace.step("quote", () => quote(question, prose, work));
  if (computation.kind === "fallback")
    return quoted.kind === "answered" && mentions(quoted, computation.about) ? quoted : fromTable(computation.outcome);
  return quoted.kind === "answered" ? quoted : quoteWeb(question, quoted, work);
}

/** A rule on remote work doesn't say whether Ana is remote. */
function mentions({ citations }: Answered, words: string[] = []): boolean {
  const said = citations.flatMap((cited) =>
    cited.kind === "passage" ? [cited.document, cited.heading, cited.quote] : [],
  );
  const terms = new Set(tableTerms(...said));
  return tableTerms(...words).every((term) => terms.has(term));
}
