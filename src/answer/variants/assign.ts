// Who gets which variant. Nothing is stored for a person: every process computes the same from the same two names.
import { sha256 } from "../../runtime/sha256.ts";
import { type Queryable, sql } from "../../store/database.ts";
import type { Question } from "../question.ts";
import type { Variant } from "./variant.ts";

export interface Arm {
  name: string;
  weight: number;
  variant: Variant;
}

export interface Split {
  name: string;
  /** The share of people who take part. */
  percent: number;
  arms: Arm[];
}

export interface Assignment {
  experimentId: number;
  arm: Arm;
}

/** Whoever asks through these is a program, whatever name it asks under. */
const WITHOUT_PEOPLE = ["eval", "api", "mcp"];
const HEX_DIGITS = 12;

/** The asker's part in the running experiment, if there is one and they have one. */
export async function assign(db: Queryable, { surface, asker }: Question["origin"]): Promise<Assignment | undefined> {
  if (!asker || WITHOUT_PEOPLE.includes(surface)) return undefined;
  const [running] = await db.query<Split & { id: number }>(
    sql`select id, name, percent, design -> 'arms' as arms from footnote.experiments where state = 'running'`,
  );
  const arm = running && armOf(running, asker);
  return arm && { experimentId: running.id, arm };
}

/** One draw lets a person in and another picks their arm, so a wider roll-out adds people and moves nobody. */
export function armOf({ name, percent, arms }: Split, person: string): Arm | undefined {
  if (draw("roll-out", name, person) * 100 >= percent) return undefined;
  let left = draw("arm", name, person) * arms.reduce((sum, { weight }) => sum + weight, 0);
  for (const arm of arms) {
    left -= arm.weight;
    if (left < 0) return arm;
  }
  return arms.at(-1);
}

/** Uniform from 0 up to 1. */
function draw(...keys: string[]): number {
  return Number.parseInt(sha256(JSON.stringify(keys)).slice(0, HEX_DIGITS), 16) / 16 ** HEX_DIGITS;
}
