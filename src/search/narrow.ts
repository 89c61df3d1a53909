import { LRUCache } from "lru-cache";
import { type Queryable, queryOne, sql } from "../store/database.ts";
import { codesIn, terms } from "../text/terms.ts";
import { type DocumentSet, documentSet, isInSet } from "./corpus.ts";
import type { Interpretation, Keyword } from "./interpret.ts";
import { countPassages } from "./keywords.ts";
import { type Hit, titleOf } from "./passage.ts";
import { type SearchDeps, withModel } from "./with-model.ts";

/** The documents that a question names, and what it asks of them. */
export interface Narrowing {
  among: number[];
  /** The terms that named them. Within them these tell no passage from another. */
  spent: Set<string>;
  /** The question without those words. */
  rest: string;
}

interface Titled {
  id: number;
  size: number;
  tokens: string[];
  years: string[];
}

// A name belongs to its documents. A word that more of the other passages use is a subject instead.
const MOST_USE_ELSEWHERE = 0.03;
// Over fewer, the name in front of each passage narrows the search well enough, and taking it away does harm.
const LEAST_PASSAGES = 100;
const MOST_NAMES = 16;
const FISCAL_YEAR = /\bFY ?'?(\d\d)(?!\d)/gi;
const YEAR = /(?<!\d)(?:19|20)\d\d(?!\d)/g;

function yearsIn(text: string): string[] {
  const fiscal = [...text.matchAll(FISCAL_YEAR)].map(([, year]) => `20${year}`);
  return [...(text.match(YEAR) ?? []), ...fiscal];
}

/** By document name. */
const titles = new LRUCache<string, Pick<Titled, "tokens" | "years">>({
  max: 20_000,
  memoMethod(name) {
    const title = titleOf(name);
    return { tokens: title.toLowerCase().match(/[\p{L}\d]+/gu) ?? [], years: yearsIn(title) };
  },
});

/** Finds the documents whose file names hold a company, product or other name from the question, and its year. */
export async function narrow(question: Interpretation, deps: SearchDeps): Promise<Narrowing | undefined> {
  if (question.corpus.size < LEAST_PASSAGES) return undefined;
  const candidates = await possibleNames(question, deps);
  const documents = await documentsCalled(deps.db, candidates, question.corpus.documents);
  const names: { keyword: Keyword; named: Set<Titled> }[] = [];
  for (const keyword of candidates) {
    const named = documents.filter(({ tokens }) => tokens.some((token) => isName(token, keyword)));
    if (await belongsTo(named, keyword, question, deps.db)) names.push({ keyword, named: new Set(named) });
  }
  if (names.length === 0) return undefined;

  const withAll = documents.filter((document) => names.every(({ named }) => named.has(document)));
  const named = withAll.length > 0 ? withAll : [...new Set(names.flatMap(({ named }) => [...named]))];
  const years = yearsIn(question.text);
  const isOfYear = (document: Titled): boolean => document.years.some((year) => years.includes(year));
  const chosen = named.some(isOfYear) ? named.filter((each) => isOfYear(each) || each.years.length === 0) : named;

  if (chosen.reduce((sum, { size }) => sum + size, 0) < LEAST_PASSAGES) return undefined;

  const spent = new Set(names.map(({ keyword }) => keyword.word.toLowerCase()));
  return {
    among: chosen.map(({ id }) => id),
    spent: new Set([
      ...names.flatMap(({ keyword }) => keyword.terms),
      ...(question.text.match(FISCAL_YEAR) ?? []).flatMap((year) => terms(year)),
    ]),
    rest: question.standalone.replace(/([\p{L}\d]+)(?:['’]s)? ?/gu, (whole, word) =>
      spent.has(word.toLowerCase()) ? "" : whole,
    ),
  };
}

/** People don't always give a name its capital, but then it is no common word either. */
async function possibleNames({ keywords }: Interpretation, deps: SearchDeps): Promise<Keyword[]> {
  const fit = keywords.filter(({ word, count }) => count > 0 && /\p{L}/u.test(word) && word.length > 1);
  const small = fit.map(({ word }) => word).filter((word) => /^\p{Ll}+$/u.test(word));
  const common = (await withModel("reranker", deps, (reranker) => reranker.knownWords(small))) ?? small;
  return fit
    .filter(({ word }) => !common.includes(word))
    .sort((a, b) => b.weight - a.weight)
    .slice(0, MOST_NAMES);
}

/** File names run words together, as in `ACMEHEALTH_2024.pdf`. */
function isName(token: string, { word }: Keyword): boolean {
  const name = word.toLowerCase();
  if (token === name) return true;
  const fits = token.startsWith(name) || token.endsWith(name);
  return (
    fits && codesIn(word).length === 0 && name.length >= 3 && token.length >= name.length + 4 && /^\p{Lu}/u.test(word)
  );
}

async function documentsCalled(db: Queryable, keywords: Keyword[], documents: DocumentSet): Promise<Titled[]> {
  if (keywords.length === 0) return [];
  // Thousands may share a name, and the embedded database gives one row much sooner than as many.
  const { ids, names, sizes } = await queryOne<{ ids: number[] | null; names: string[]; sizes: number[] }>(
    db,
    sql`
    select to_json(array_agg(id)) as ids, to_json(array_agg(name)) as names, to_json(array_agg(passage_count)) as sizes
    from footnote.documents
    where ${isInSet(documents, sql`id`)}
      and lower(name) like any(array(select lower(unnest(${keywords.map(({ word }) => `%${word}%`)}::text[]))))`,
  );
  return (ids ?? []).map((id, i) => ({ id, size: sizes[i] as number, ...titles.memo(names[i] as string) }));
}

async function belongsTo(
  named: Titled[],
  keyword: Keyword,
  { corpus }: Interpretation,
  db: Queryable,
): Promise<boolean> {
  if (named.length === 0) return false;
  const within = await countPassages(db, keyword.terms, documentSet(named.map(({ id }) => id)));
  const inside = Math.max(0, ...within.values());
  const others = corpus.size - named.reduce((sum, { size }) => sum + size, 0);
  const elsewhere = keyword.count - inside;
  return elsewhere <= others * MOST_USE_ELSEWHERE && elsewhere < inside;
}

/** Asked about 2025, `travel-2024.md` goes behind everything else if `travel-2025.md` was found too. */
export function otherYearsLast(hits: Hit[], { text }: Interpretation): Hit[] {
  const years = yearsIn(text);
  const isOfYear = ({ document }: Hit): boolean => yearsIn(document).some((year) => years.includes(year));
  const seriesOf = ({ document }: Hit): string => document.replace(YEAR, "");
  const found = new Set(hits.filter(isOfYear).map(seriesOf));
  const penalty = hits[0]?.score ?? 0;
  return hits
    .map((hit) => (!isOfYear(hit) && found.has(seriesOf(hit)) ? { ...hit, score: hit.score - penalty } : hit))
    .sort((a, b) => b.score - a.score);
}
