import { languageOf } from "../../text/language.ts";
import { contentWords, termOf } from "../../text/terms.ts";

/** Ways of asking, which say nothing of what is asked. */
const FILLER = new Set(
  `please hi hey hello thanks thank tell know explain remind wondering wonder curious like want need get gets got getting
  obtain receive receives given entitled allowed able must exactly actually currently really usually normally typically each per
  every number amount way company anybody somebody go happen happens one`.split(/\s+/),
);

/** Words of working life that stand for each other in a question. The first of a line stands for the rest. */
const SYNONYMS = [
  "holiday holidays vacation vacations pto",
  "employee employees staff",
  "cost costs price prices priced fee fees",
  "buy purchase purchased bought",
  "reimburse reimbursed reimbursement refund refunded",
  "manager managers boss supervisor",
  "salary salaries wage wages",
  "start starts begin begins",
  "end ends finish finishes",
  "limit limits cap maximum max",
  "policy policies rule rules guideline guidelines",
  "request apply",
  "laptop laptops notebook notebooks",
  "often frequently",
  "sick ill",
  "child children kid kids",
  "bicycle bicycles bike bikes",
  "taxi taxis cab cabs",
  "car cars automobile",
  "phone phones telephone",
  "fix fixes repair repairs",
  "approve approves approved authorise authorises authorize authorizes",
  "change changes changed modify",
  "delete deletes remove removes",
  "book reserve",
  "colleague colleagues coworker coworkers",
  "canteen cafeteria",
  "long duration",
  "year years yearly annual annually",
  "month months monthly",
  "week weeks weekly",
  "day days daily",
].flatMap((line) => line.split(" ").map((word, _i, [first = word]) => [word, first] as const));
const NUMBERS = "two three four five six seven eight nine ten eleven twelve".split(" ");
const USUAL_WORD = new Map([...SYNONYMS, ...NUMBERS.map((word, i) => [word, String(i + 2)] as const)]);

/** What a text is about: its terms, each with a word that it was written as. */
export function gistOf(text: string): Map<string, string> {
  const language = languageOf(text);
  const plain = text.replace(/\bhow much (?:is|are)\b/gi, "cost of");
  return new Map(
    contentWords(plain, language)
      .map((word) => word.toLowerCase())
      .filter((word) => !FILLER.has(word))
      .map((word) => [termOf(USUAL_WORD.get(word) ?? word, language), word]),
  );
}

/** The share of all their terms that both have. */
export function overlap(first: Map<string, string>, second: Map<string, string>): number {
  const shared = [...first.keys()].filter((term) => second.has(term)).length;
  return shared / Math.max(1, first.size + second.size - shared);
}
