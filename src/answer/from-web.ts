import { keysOf, shareIn } from "../verify/facts/keys.ts";
import { groundsOf, nearest } from "../verify/grounds.ts";
import { statement } from "../verify/statement.ts";
import { searchWeb } from "../web/search-web.ts";
import type { WebResult } from "../web/service.ts";
import { citeWeb } from "./citations.ts";
import type { Answered, Refused } from "./outcome.ts";
import { prose } from "./prose.ts";
import type { Question } from "./question.ts";
import { wordingFor } from "./wording.ts";
import type { Work } from "./work.ts";

/** The share of the question's words that a sentence and its page's title must have for it to be quoted. */
const ENOUGH_COVERAGE = 0.75;

/** Nothing, unless the question allows the web. A question about one document never leaves the house. */
export async function lookUpWeb({ web, document, text }: Question, { config, trace }: Work): Promise<WebResult[]> {
  if (!web || document) return [];
  const found = trace.findings.web ?? (await trace.step("web", () => searchWeb(text, config)));
  trace.note({ web: found });
  return found.results;
}

/** With no model to weigh one against the other, the web is quoted only where the team's sources have no answer. */
export async function quoteWeb(question: Question, refusal: Refused, work: Work): Promise<Answered | Refused> {
  const candidates = (await lookUpWeb(question, work)).flatMap((page) => {
    const grounds = groundsOf([page]);
    const keys = keysOf(question.text, grounds.language);
    const [sentence] = nearest(statement(question.text, grounds.language), grounds);
    return sentence ? { page, quote: sentence.text, coverage: shareIn(keys, sentence.keys, grounds.titles.keys) } : [];
  });
  const [best] = candidates.sort((a, b) => b.coverage - a.coverage);
  if (!best || best.coverage < ENOUGH_COVERAGE) return refusal;

  const say = wordingFor(question);
  work.trace.note({ route: "web" });
  return {
    kind: "answered",
    status: "quoted",
    text: `**${say.fromWeb}** ${prose(best.quote)} [1]`,
    citations: [citeWeb(1, best.page, best.quote)],
    notes: [say.notFound],
    confident: false,
  };
}
