import { z } from "zod";
import type { Route } from "../../answer/findings.ts";
import type { Turn } from "../../answer/question.ts";
import { questionSchema } from "../../answer/wire.ts";
import { choice, count, flag, text } from "../../config/fields.ts";
import { KbError } from "../../errors.ts";
import { parseBoolean } from "../../readers/spreadsheets/cells/text.ts";
import { sha256 } from "../../runtime/sha256.ts";
import { validate } from "../../runtime/validate.ts";
import { clean, truncate } from "../../text/clean.ts";
import { ASSERTION_TYPES, type Assertion, assertionsSchema, NEEDS_AN_ANSWER } from "../suites/assertion.ts";
import { type FileRecord, fieldKey } from "./records.ts";

export interface EvalCase {
  /** Pairs it with the same case of another run. */
  id: string;
  question: string;
  history: Turn[];
  /** Answers from this document only. */
  document?: string | undefined;
  reference?: string | undefined;
  /** The relevant documents. A higher grade is more relevant. */
  documents: { name: string; grade: number }[];
  tags: string[];
  /** False where the right reply is a refusal. */
  answerable: boolean;
  route?: Route | undefined;
  assertions: Assertion[];
  /** The approved answer that it was made from. */
  approvedId?: number | undefined;
}

const LONGEST_REFERENCE = 10_000;
const LONGEST_LABEL = 200;
const FLAGS = new Set(["refuses", "cites", "json"]);
const ROUTES = ["passages", "sql", "both", "overview", "approved", "web", "none"] as const satisfies Route[];

/** What other tools and people's own spreadsheets call each field. */
const NAMES = {
  question: ["question", "query", "input"],
  id: ["id"],
  reference: [
    "reference",
    "reference answer",
    "expected",
    "expected answer",
    "expected output",
    "ground truth",
    "answer",
  ],
  documents: ["documents", "relevant documents", "relevant docs", "relevant", "sources"],
  document: ["document"],
  history: ["history"],
  tags: ["tags", "tag"],
  answerable: ["answerable"],
  route: ["route"],
  assert: ["assert", "assertions"],
};

export const QUESTION_NAMES = NAMES.question;
const KNOWN = new Set([...Object.values(NAMES).flat(), ...ASSERTION_TYPES].map(fieldKey));

/** A cell of a CSV file may hold JSON. */
function unpacked(value: unknown): unknown {
  if (typeof value !== "string" || !/^(?:\[.*\]|\{.*\})$/s.test(value)) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

/** A spreadsheet writes TRUE, or its own language's word for it. */
const asFlag = (value: unknown): unknown => (typeof value === "string" ? (parseBoolean(value) ?? value) : value);

function listOf(value: unknown, separator: RegExp): unknown {
  const given = unpacked(value) ?? [];
  return typeof given === "object"
    ? given
    : String(given)
        .split(separator)
        .filter((item) => item.trim());
}

/** `a.md; b.md`, `a.md:3; b.md:1`, a list of those, or `{"a.md": 3}`. */
function graded(value: unknown): unknown {
  const given = listOf(value, /[;|\n]|(?<=\.\w{2,5}(?::\d)?),/);
  if (!Array.isArray(given)) return Object.entries(given as object).map(([name, grade]) => ({ name, grade }));
  return given.map((item) => {
    if (typeof item === "object") return item;
    const [, name = item, grade] = /^(.+?) ?[:=] ?(\d)\s*$/.exec(item) ?? [];
    return { name, grade };
  });
}

const words = (most: number): z.ZodType<string> =>
  text.transform(clean).pipe(z.string().max(most, `is over ${most} characters`));
const label = words(LONGEST_LABEL);

const caseSchema = z.object({
  ...questionSchema.shape,
  history: z.preprocess(unpacked, questionSchema.shape.history),
  id: label.optional(),
  reference: z.preprocess(
    (value) => (typeof value === "boolean" ? String(value) : value),
    words(LONGEST_REFERENCE).optional(),
  ),
  documents: z.preprocess(graded, z.array(z.object({ name: text.transform(clean), grade: count.default(1) }))),
  tags: z.preprocess((value) => listOf(value, /[;,|\n]/), z.array(label, "must be a list")),
  answerable: z.preprocess(asFlag, flag.optional()),
  route: choice(ROUTES).optional(),
});

/** `shared` are the suite's assertions for every case. */
export function toCase({ where, fields }: FileRecord, shared: Assertion[]): EvalCase {
  const field = (names: string[]): unknown =>
    names.map((name) => fields[fieldKey(name)]).find((value) => value !== undefined && value !== "");
  const { assert = [], ...given } = Object.fromEntries(
    Object.entries(NAMES).map(([key, names]) => [key, field(names)]),
  );
  const { id, answerable, tags, ...rest } = validate(caseSchema, given, where);

  // An assertion may also be a field or a column of its own. As JSON, `[0-9]` and `[1]` would be misread.
  const columns = ASSERTION_TYPES.flatMap((type) => {
    const value = FLAGS.has(type) ? asFlag(field([type])) : field([type]);
    // In a column, FALSE is how a row does without the check.
    if (value === false && (type === "cites" || type === "json")) return [];
    const isText = type !== "json" && type !== "length" && !/^\[\s*"/.test(String(value));
    return value === undefined ? [] : [[type, isText ? value : unpacked(value)]];
  });
  const own = [unpacked(assert), Object.fromEntries(columns)].flatMap((group) =>
    validate(assertionsSchema, group, where),
  );
  const refuses = own.find((assertion) => assertion.type === "refuses")?.value;
  if (answerable !== undefined && answerable === refuses)
    throw new KbError("usage", `${where} says both that it is to be answered and that it is to be refused.`);

  const isAnswerable = answerable ?? !(refuses ?? shared.find((assertion) => assertion.type === "refuses")?.value);
  // What a suite asks of every answer, such as a citation, it doesn't ask of a refusal.
  const inherited = shared.filter(({ type }) => type !== "refuses" && (isAnswerable || !NEEDS_AN_ANSWER.has(type)));
  return {
    id: id ?? sha256(JSON.stringify([rest.question, rest.history, rest.document])).slice(0, 8),
    ...rest,
    tags: [...new Set(tags)],
    answerable: isAnswerable,
    assertions: [...inherited, ...own.filter(({ type }) => type !== "refuses")],
  };
}

/** The fields that no case reads. A misspelt one would otherwise be a check that never fails. */
export function unknownFields(records: FileRecord[]): string[] {
  const names = new Set(records.flatMap(({ fields }) => Object.keys(fields)));
  return [...names].filter((name) => !KNOWN.has(name)).map((name) => truncate(name, LONGEST_LABEL));
}

/** `hr/leave.md` is meant by that name, and by `leave.md`. */
export function isNamed(document: string, name: string): boolean {
  const [stored, wanted] = [document.toLowerCase(), name.toLowerCase().replaceAll("\\", "/")];
  return stored === wanted || stored.endsWith(`/${wanted}`);
}
