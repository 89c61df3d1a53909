import type { Audience } from "../../access/audience.ts";
import { cite } from "../../answer/citations.ts";
import type { PassageCitation } from "../../answer/outcome.ts";
import { type SearchDeps, search } from "../../search/search.ts";
import { languageOf } from "../../text/language.ts";
import { sentences } from "../../text/sentences.ts";
import { terms } from "../../text/terms.ts";
import { shareIn } from "../../verify/facts/keys.ts";
import { SUPPORTED, supportOf } from "../../verify/finding.ts";
import { freeChecks } from "../../verify/free-checks.ts";
import { groundsOf } from "../../verify/grounds.ts";

const PASSAGES = 8;
const MOST_CITATIONS = 5;
/** The share of a sentence's terms that a source's sentence must have, to be checked as its source. */
const RETOLD = 0.6;

/** The sentences of the documents that bear out a reviewer's answer. They become its footnotes. */
export async function findBacking(
  { question, answer }: { question: string; answer: string },
  audience: Audience,
  deps: SearchDeps,
): Promise<PassageCitation[]> {
  const language = languageOf(answer);
  const hits = await search({ text: `${question} ${answer}`, audience, limit: PASSAGES }, deps);
  const stated = hits.flatMap((hit) =>
    sentences(hit.text).map((text) => ({ hit, text, terms: new Set(terms(text, language)) })),
  );
  const backing = new Set<(typeof stated)[number]>();
  for (const claim of sentences(answer)) {
    const wanted = terms(claim, language);
    const share = (source: (typeof stated)[number]): number => shareIn(wanted, source.terms);
    const [nearest] = stated.filter((source) => share(source) >= RETOLD).sort((a, b) => share(b) - share(a));
    if (!nearest) continue;
    const grounds = groundsOf([{ title: nearest.hit.headings.join(" > "), text: nearest.text }]);
    const findings = await freeChecks(claim, grounds, { question, embedder: undefined, notices: deps.notices });
    if (supportOf(findings) >= SUPPORTED) backing.add(nearest);
  }
  return [...backing].slice(0, MOST_CITATIONS).map(({ hit, text }, i) => cite(i + 1, hit, text));
}
