import { interpret } from "../../search/interpret.ts";
import type { Hit } from "../../search/passage.ts";
import type { SearchDeps } from "../../search/search.ts";
import { cite, refuse } from "../citations.ts";
import type { Answered, Refused } from "../outcome.ts";
import { earlierQuestions, type Question } from "../question.ts";
import { wordingFor } from "../wording.ts";
import { withAntecedent } from "./antecedent.ts";
import { withContext } from "./context.ts";
import { mistakenPhrases } from "./counterparts.ts";
import { ignoresNegation, missingSpecifics } from "./mismatch.ts";
import { saysTheOpposite } from "./opposites.ts";
import { markdownOf, quoteOf } from "./present.ts";
import { rankExcerpts } from "./rank.ts";
import { bestOf, select } from "./select.ts";
import { anyRelevant, supportOf } from "./support.ts";

/** Answers with the sources' own sentences, or refuses. It needs no language model. */
export async function quote(asked: Question, hits: Hit[], deps: SearchDeps): Promise<Answered | Refused> {
  const say = wordingFor(asked);
  if (!anyRelevant(asked.text, hits)) return refuse("no-sources", [], say);
  const inThread = await interpret({ ...asked, earlier: earlierQuestions(asked.history) }, deps);
  // Earlier turns may help to find passages, but a question that stands alone is answered by its own words.
  const standsAlone = asked.history.length > 0 && inThread.standalone === inThread.text;
  const question = standsAlone ? await interpret({ ...asked, earlier: [] }, deps) : inThread;
  const ranked = await rankExcerpts(question, hits, deps);
  const best = bestOf(ranked);
  const support = best ? supportOf(question, best, ranked) : "none";
  if (!best || support === "none") return refuse("not-answered", hits, say);

  const core = quoteOf(withContext(best.excerpt, best.siblings));
  const { quotations: selected, disagree } = select(question, best, ranked, support === "strong");
  const shown = selected.map(({ excerpts }) => quoteOf(excerpts)).join("\n");
  const absent = missingSpecifics(question, best.excerpt.hit, shown, hits);
  const missing = absent.length > 0 ? absent : mistakenPhrases(question, best.excerpt);
  if (
    support === "close" ||
    missing.length > 0 ||
    ignoresNegation(question, core) ||
    saysTheOpposite(question, best.excerpt)
  ) {
    const notes = missing.length > 0 ? [say.missing(missing.map((words) => `“${words}”`).join(", "))] : [];
    return { ...refuse("not-answered", hits, say), notes, closest: cite(1, best.excerpt.hit, core) };
  }

  const quotations = disagree ? selected : await withAntecedent(selected, best.excerpt, deps);
  const dated = quotations.map(({ hit }) => `${hit.document} (${hit.modified.slice(0, 10)})`);
  return {
    kind: "answered",
    status: "quoted",
    text: quotations.map(({ excerpts }, i) => markdownOf(excerpts, i + 1)).join("\n\n"),
    citations: quotations.map(({ hit, excerpts }, i) => cite(i + 1, hit, quoteOf(excerpts))),
    notes: disagree ? [say.disagree(dated.join(", "))] : [],
    confident: support === "strong" && !disagree,
  };
}
