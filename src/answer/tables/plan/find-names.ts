import { isNumeric, type StoredColumn, type StoredTable } from "../../../tables/table.ts";
import { type Candidate, COST, keyword, type Mention } from "./mention.ts";
import { EVENTS, IMPLYING, KEYWORDS, SYNONYMS } from "./phrases.ts";
import { isMeasure, isOwnName, isTime, mainMeasure, wordsOf, yesValues } from "./roles.ts";
import { phraseOf, type Token, tokenizeName } from "./tokens.ts";

/** People leave these out: "customers" are counted by `Customer ID`. */
const OPTIONAL = new Set(["id", "name", "number", "no", "code", "usd", "eur", "gbp", "percent", "pct"]);
/** One word of a longer label says too little about it. */
const LONGEST_LABEL_KNOWN_BY_A_WORD = 6;

const FOR_ROWS =
  /^(list|show|which)\b|\b(how many|number of|count|over|under|above|below|than|latest|recent|first|csv|xlsx?)\b/;
const SPENDING = /^(spend|spends|spent|spending)$/;

const isFiller = ({ text }: Token): boolean => KEYWORDS.get(text) === "filler" && text !== "value";
const isOwnWord = (token: Token): boolean => !KEYWORDS.has(token.text) && token.number === undefined;

const hasAny = (name: string, words: string[]): boolean => words.some((word) => ` ${name} `.includes(` ${word} `));

const standsFor = (word: string, name: string): boolean =>
  SYNONYMS.some(({ said, written }) => said.includes(word) && hasAny(name, written));

/** Whether a word says what the table is a list of: `customers-2024.csv` is one of customers, `customer-notes.csv` not. */
export function isCalled({ document, title }: StoredTable, word: Token): boolean {
  const own = [document.replace(/^.*\/|\.\w+$/g, ""), title ?? ""].flatMap((name) =>
    tokenizeName(name)
      .filter(({ text }) => !/\d|^(list|export|data|final|copy)$/.test(text))
      .slice(-1),
  );
  return own.some(({ base }) => base === word.base) || standsFor(word.text, phraseOf(own));
}

/** Where the question names the table's columns, or the table itself. */
export function findNames(tokens: Token[], table: StoredTable): Candidate[] {
  const asked = new Set(tokens.map(({ stem }) => stem));
  const columns = table.columns.flatMap((column) => {
    const described = [column.label, column.meaning].flatMap((text) => (text ? spansOfName(tokens, asked, text) : []));
    return [
      ...spansOfName(tokens, asked, column.header || column.name),
      // A word from a description, such as "sales" in "the sales region", is the weakest of hints.
      ...described.map((span): Span => (span.fit === "loose" ? { ...span, fit: "doubtful" } : span)),
    ].flatMap((span) => asColumn(span, column));
  });
  return [...columns, ...findTable(tokens, table), ...findImplied(tokens, table), ...findOpposites(tokens, table)];
}

interface Span {
  start: number;
  end: number;
  fit: "exact" | "inflected" | "loose" | "doubtful";
}

/** Runs of the name's words, in any order: "price per unit" is `Unit price`. */
function spansOfName(tokens: Token[], asked: Set<string>, name: string): Span[] {
  const all = tokenizeName(name);
  if (!all.some(({ stem }) => asked.has(stem))) return [];
  const stems = new Set(all.map(({ stem }) => stem));
  const outsideBrackets = tokenizeName(name.replace(/\([^()]*\)|\[[^[\]]*\]/g, " "));
  const telling = outsideBrackets.filter((token, i) => !isFiller(token) && !(i > 0 && OPTIONAL.has(token.text)));
  const core = telling.length > 0 ? telling : all;
  const spans: Span[] = [];
  for (const [start, first] of tokens.entries()) {
    if (!stems.has(first.stem)) continue;
    for (let end = start + 1, last = tokens[start]; last; last = tokens[end++]) {
      if (!stems.has(last.stem)) {
        if (["of", "the", "per"].includes(last.text)) continue;
        break;
      }
      const run = tokens.slice(start, end);
      if (core.every(({ stem }) => run.some((token) => token.stem === stem))) {
        spans.push({ start, end, fit: phraseOf(run) === phraseOf(all) ? "exact" : "inflected" });
      } else if (!isFiller(first) && !isFiller(last) && knownBy(run, core)) {
        spans.push({ start, end, fit: "loose" });
      }
    }
  }
  return spans;
}

/** Part of a name never takes in an operation: "how many orders" is not "How many bicycles were ordered". */
function knownBy(run: Token[], core: Token[]): boolean {
  if (run.some((token) => KEYWORDS.has(token.text) && !isFiller(token)) || /^how (many|much)/.test(phraseOf(run)))
    return false;
  return run.filter(isOwnWord).length >= (core.length > LONGEST_LABEL_KNOWN_BY_A_WORD ? 2 : 1);
}

function asColumn({ start, end, fit }: Span, column: StoredColumn): Candidate[] {
  const named: Candidate = {
    start,
    end,
    cost: COST[fit],
    mentions: [{ kind: "column", column, loose: COST[fit] >= COST.loose }],
  };
  const values = yesValues(column);
  if (values.length === 0) return [named];
  // "How many are active?" names the column, and means the rows where it says yes.
  return [named, { start, end, cost: COST[fit] + 0.05, mentions: [{ kind: "values", column, values }] }];
}

/** The words of its file and sheet, and the noun of a column such as `Order date`, all stand for its rows. */
function findTable(tokens: Token[], table: StoredTable): Candidate[] {
  const { document, title, columns } = table;
  const nouns = columns.flatMap((column) => /^(\S+) (?:date|id|number|no)$/.exec(wordsOf(column))?.[1] ?? []);
  const own = tokenizeName(`${document.replace(/\.\w+$/, "")} ${title ?? ""}`);
  const stems = new Set([...own, ...tokenizeName(nouns.join(" "))].map(({ stem }) => stem));
  const asksForRows = FOR_ROWS.test(phraseOf(tokens));
  const file = tokenizeName(document.split("/").at(-1) ?? "");
  const name = `${phraseOf(own)} ${nouns.join(" ")}`;
  return tokens.flatMap((token, start): Candidate | Candidate[] => {
    const rows = (length: number, cost: number): Candidate => ({
      start,
      end: start + length,
      cost,
      mentions: [keyword("rows")],
    });
    if (phraseOf(tokens.slice(start, start + file.length)) === phraseOf(file)) return rows(file.length, COST.exact);
    const isSynonym = standsFor(token.text, name);
    if (token.text === "headcount" && (standsFor("people", name) || columns.some(isOwnName)))
      return { ...rows(1, COST.plain), mentions: [keyword("count"), keyword("rows")] };
    // In a list of expenses, what was spent is the amount and not the rows.
    if (SPENDING.test(token.text) || (token.text === "expenses" && isSynonym && !asksForRows && mainMeasure(table))) {
      const column = isSynonym ? mainMeasure(table) : undefined;
      return column ? { ...rows(1, COST.synonym), mentions: [{ kind: "column", column, loose: true }] } : [];
    }
    if (KEYWORDS.has(token.text)) return [];
    if (stems.has(token.stem)) return rows(1, token.number === undefined ? COST.table : COST.doubtful);
    return isSynonym ? rows(1, COST.doubtful) : [];
  });
}

/** "Unpaid" is where the column `Paid` doesn't say yes. */
function findOpposites(tokens: Token[], { columns }: StoredTable): Candidate[] {
  return tokens.flatMap(({ text }, start) =>
    columns.flatMap((column) => {
      const values = /^(?:un|in|non)(.+)/.exec(text)?.[1] === wordsOf(column) ? yesValues(column) : [];
      const mentions: Mention[] = [keyword("not"), { kind: "values", column, values }];
      return values.length > 0 ? { start, end: start + 1, cost: COST.inflected, mentions } : [];
    }),
  );
}

/** Columns that a synonym or an adjective points to. */
function findImplied(tokens: Token[], { columns }: StoredTable): Candidate[] {
  const called = (words: string[]): StoredColumn[] =>
    columns.filter((column) => isNumeric(column) && hasAny(wordsOf(column), words));
  return tokens.flatMap((token, start) => {
    const isSaid = ({ said }: { said: string[] }): boolean => said.includes(token.text);
    const named = (column: StoredColumn, cost: number): Candidate => ({
      start,
      end: start + 1,
      cost,
      mentions: [{ kind: "column", column, loose: true }],
    });
    const synonyms = SYNONYMS.filter(isSaid)
      .flatMap(({ written }) => called(written).filter(isMeasure))
      .map((column) => named(column, COST.synonym));
    const events = EVENTS.filter(isSaid)
      .flatMap(({ written }) => columns.filter((column) => isTime(column) && written.includes(wordsOf(column))))
      .map((column) => named(column, COST.inflected));
    const adjectives = [1, 2].flatMap((length) => {
      const phrase = phraseOf(tokens.slice(start, start + length));
      const { keyword: word, written } = IMPLYING.find(({ said }) => said.includes(phrase)) ?? {};
      if (!word || !written || start + length > tokens.length) return [];
      return called(written).map((column): Candidate => {
        const both: Mention[] = [keyword(word), { kind: "column", column }];
        return {
          start,
          end: start + length,
          cost: COST.inflected,
          mentions: word === ">" || word === "<" ? both.reverse() : both,
        };
      });
    });
    return [...synonyms, ...events, ...adjectives];
  });
}
