import type { Audience } from "../../access/audience.ts";
import { KbError } from "../../errors.ts";
import type { Queryable } from "../../store/database.ts";
import type { EvalCase } from "../datasets/eval-case.ts";
import { infoOf, labelOf } from "../scoring/catalog.ts";
import { differenceOf, EXPENSES, type Figure, type Paired, RATES } from "./differences.ts";
import { readRun } from "./read.ts";
import { type Result, type RunWithCases, resultsOf } from "./run.ts";

/** One variant of one run. */
export interface Side {
  run: Pick<RunWithCases, "id" | "suite" | "name" | "variants" | "judge" | "metrics" | "k" | "cases">;
  variant: string;
}

export interface CasePair extends Pick<EvalCase, "id" | "question" | "reference" | "tags" | "answerable"> {
  a: Result;
  b: Result;
}

export interface ChangedCase extends CasePair {
  /** `reworded` is the same verdict for another reply. */
  change: "regressed" | "improved" | "reworded";
}

export interface Comparison {
  a: SideName;
  b: SideName;
  paired: number;
  onlyInA: number;
  onlyInB: number;
  differences: Paired[];
  /** Regressions first. */
  changed: ChangedCase[];
  /** What makes the two less comparable. */
  notes: string[];
}

export interface SideName {
  run: number;
  suite: string;
  name: string | null;
  variant: string;
  description: string;
}

const CHANGES = ["regressed", "improved", "reworded"] as const;

/** `12:small` is the variant `small` of run 12. */
export function splitReference(reference: string): [run: string, variant: string | undefined] {
  const [, run = reference, variant] = /^(.+):([^:/\\]+)$/.exec(reference) ?? [];
  return [run, variant];
}

/** With no variant named, it is the one called `like` if there is one, or else the first. */
export function sideOf(run: Side["run"], variant: string | undefined, like?: string): Side {
  const names = run.variants.map(({ name }) => name);
  const chosen = variant ?? names.find((name) => name === like) ?? names[0];
  if (chosen !== undefined && names.includes(chosen)) return { run, variant: chosen };
  throw new KbError("not-found", `Run ${run.id} has no variant of that name. Choose from: ${names.join(", ")}.`);
}

/** With no B, or the same run twice, the first two variants of A are meant. */
export async function sidesOf(
  a: string,
  b: string | undefined,
  load: (run: string) => Promise<Side["run"]>,
): Promise<[Side, Side]> {
  const [[runA, variantA], [runB, variantB]] = [splitReference(a), splitReference(b ?? splitReference(a)[0])];
  const first = await load(runA);
  if (runB !== runA) {
    const second = await load(runB);
    const before = sideOf(first, variantA, variantB);
    return [before, sideOf(second, variantB, before.variant)];
  }
  const before = sideOf(first, variantA);
  const other = variantB ?? first.variants.find(({ name }) => name !== before.variant)?.name;
  if (other === undefined)
    throw new KbError("usage", `Run ${first.id} has one variant. Name another run to compare it with.`);
  return [before, sideOf(first, other)];
}

/** Each of `a` and `b` is a run's number or name, and may have `:variant` after it. */
export async function compareRuns(db: Queryable, viewer: Audience, a: string, b?: string): Promise<Comparison> {
  return compare(...(await sidesOf(a, b, (run) => readRun(db, viewer, run))));
}

/** The cases that both have. One whose question has been reworded is another case. */
export function pairsOf(a: Side, b: Side): CasePair[] {
  const earlier = new Map(resultsOf(a.run.cases, a.variant).map((scored) => [scored.given.id, scored]));
  return resultsOf(b.run.cases, b.variant).flatMap(
    ({ given: { id, question, reference, tags, answerable }, result }) => {
      const before = earlier.get(id);
      return before?.given.question === question
        ? { id, question, reference, tags, answerable, a: before.result, b: result }
        : [];
    },
  );
}

export function compare(a: Side, b: Side): Comparison {
  const pairs = pairsOf(a, b);
  const isSameK = a.run.k === b.run.k;
  // A preference is already a comparison, with a variant that may be on neither side.
  const metrics = b.run.metrics.filter(
    (name) =>
      a.run.metrics.includes(name) && !name.startsWith("pairwise") && (isSameK || infoOf(name).group !== "retrieval"),
  );
  const scores = metrics.map((name): Figure => {
    const { lowerIsBetter, range } = infoOf(name);
    return {
      name,
      label: labelOf(name, b.run.k),
      unit: "score",
      lowerIsBetter,
      isFraction: !range,
      read: ({ scores }) => scores[name],
    };
  });
  const errors = pairs.filter((pair) => pair.a.error || pair.b.error).length;
  return {
    a: nameOf(a),
    b: nameOf(b),
    paired: pairs.length,
    onlyInA: a.run.cases.length - pairs.length,
    onlyInB: b.run.cases.length - pairs.length,
    differences: [...RATES, ...scores, ...EXPENSES].map((figure) => differenceOf(pairs, figure)),
    changed: CHANGES.flatMap((change) =>
      pairs.filter((pair) => changeOf(pair) === change).map((pair) => ({ ...pair, change })),
    ),
    notes: [
      pairs.length === 0 && "The runs have no case in common.",
      errors > 0 && `Cases that ended in an error on either side are left out: ${errors}.`,
      !isSameK && `Retrieval is left out, since k is ${a.run.k} in A and ${b.run.k} in B.`,
      a.run.judge !== b.run.judge && `The judges differ: ${a.run.judge} in A and ${b.run.judge} in B.`,
    ].filter((note) => note !== false),
  };
}

function nameOf({ run: { id, suite, name, variants }, variant }: Side): SideName {
  return {
    run: id,
    suite,
    name,
    variant,
    description: variants.find((given) => given.name === variant)?.description ?? "",
  };
}

/** A wrong answer is worse than any other failure, so a refusal that turns into one is a regression too. */
function changeOf({ a, b }: CasePair): ChangedCase["change"] | undefined {
  if (a.error || b.error) return undefined;
  const standing = ({ passed, verdict }: Result): number => (verdict === "wrong" ? 0 : passed === false ? 1 : 2);
  if (standing(a) !== standing(b)) return standing(b) < standing(a) ? "regressed" : "improved";
  return a.reply && b.reply && a.reply.text !== b.reply.text ? "reworded" : undefined;
}
