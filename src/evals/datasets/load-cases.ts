import type { App } from "../../app.ts";
import { KbError } from "../../errors.ts";
import { plural } from "../../text/clean.ts";
import { REGRESSION_SET, type Suite } from "../suites/suite.ts";
import { type EvalCase, QUESTION_NAMES, toCase, unknownFields } from "./eval-case.ts";
import { type FileRecord, readRecords, recordOf } from "./records.ts";
import { approvedIdOf, regressionCases } from "./regression.ts";

const MOST_CASES = 10_000;
const FIELDS_NAMED = 8;

type Source = FileRecord & { approvedId?: number };
type CaseDeps = Pick<App, "db" | "notices">;

/** Every case of a suite, checked. One that is wrong stops the run before anything has been spent. */
export async function loadCases(suite: Suite, deps: CaseDeps): Promise<EvalCase[]> {
  const inline = suite.cases.map((given, i) => recordOf(given, `Case ${i + 1} of the suite`));
  const datasets = await Promise.all(suite.datasets.map((dataset) => readDataset(dataset, suite, deps)));
  const records: Source[] = [...datasets.flat(), ...inline];
  if (records.length > MOST_CASES)
    throw new KbError("too-large", `A suite can have ${plural(MOST_CASES, "case")} at most. Split it.`);
  if (records.length === 0) {
    const advice = suite.datasets.includes(REGRESSION_SET)
      ? " The regression set grows as reviewers correct answers."
      : "";
    throw new KbError("usage", `The suite ${suite.name} has no cases.${advice}`);
  }
  const unknown = unknownFields(records).slice(0, FIELDS_NAMED);
  if (unknown.length > 0)
    deps.notices.once(`fields/${suite.name}`, `These fields of the cases are not used: ${unknown.join(", ")}.`);

  const seen = new Map<string, number>();
  return records.map((record) => {
    const made = toCase(record, suite.assertions);
    const times = (seen.get(made.id) ?? 0) + 1;
    seen.set(made.id, times);
    if (times > 1 && record.fields.id)
      throw new KbError("usage", `${record.where} has the id ${made.id}, which an earlier case has too. Change one.`);
    return { ...made, id: times > 1 ? `${made.id}-${times}` : made.id, approvedId: record.approvedId };
  });
}

async function readDataset(dataset: string, { audience }: Suite, { db, notices }: CaseDeps): Promise<Source[]> {
  if (dataset !== REGRESSION_SET) return readRecords(dataset, QUESTION_NAMES, notices);
  const cases = await regressionCases(db, audience);
  return cases.map((given) => ({ ...recordOf(given, given.id), approvedId: approvedIdOf(given) }));
}
