import { type Actor, recordAction } from "../../access/audit.ts";
import { KbError } from "../../errors.ts";
import { type Database, type Queryable, sql, takeTurn } from "../../store/database.ts";
import { type PromptFile, warningsAbout, writePromptFile } from "./file.ts";
import { BUILT_IN, BUILT_IN_NAME, promptSet } from "./prompt-set.ts";
import {
  activePrompts,
  builtInPrompts,
  findPrompts,
  PROMPT_COLUMNS,
  promptsToUse,
  remember,
  type StoredPrompts,
} from "./versions.ts";

export interface PromptEntry extends StoredPrompts {
  /** `earlier` is what was built into another release. */
  kind: "built-in" | "earlier" | "custom";
  active: boolean;
  /** How many stored answers carry this version. */
  answers: number;
}

export interface Imported {
  /** `unchanged` when the library had this very text, in which case it keeps the name that it had. */
  status: "added" | "unchanged";
  prompts: PromptEntry;
  warnings: string[];
}

/** Newest first. */
export async function listPrompts(db: Queryable): Promise<PromptEntry[]> {
  await builtInPrompts(db);
  return entries(db, undefined);
}

/** By name or version, or else the active ones. */
export async function showPrompts(db: Queryable, reference?: string): Promise<PromptEntry> {
  const { version } = reference === undefined ? await promptsToUse(db) : await findPrompts(db, reference);
  return (await entries(db, version))[0] as PromptEntry;
}

async function entries(db: Queryable, only: string | undefined): Promise<PromptEntry[]> {
  const active = await promptsToUse(db);
  const stored = await db.query<StoredPrompts & { answers: number }>(sql`
    select ${PROMPT_COLUMNS}, coalesce(used.answers, 0) as answers from footnote.prompt_versions p
    left join (select prompt_version as version, count(*)::int as answers from footnote.answers group by 1) as used
      using (version)
    where coalesce(version = ${only}, true) order by added_at desc, version`);
  return stored.map((entry) => ({
    ...entry,
    kind: entry.version === BUILT_IN.version ? "built-in" : entry.name === BUILT_IN_NAME ? "earlier" : "custom",
    active: entry.version === active.version,
  }));
}

/** Adds a version, and makes it what its name means. It answers nobody until it is activated. */
export function importPrompts(db: Database, actor: Actor, file: PromptFile): Promise<Imported> {
  const set = promptSet(file.own);
  return db.transaction(async (tx) => {
    await builtInPrompts(tx);
    const known = await tx.query(sql`select 1 from footnote.prompt_versions where version = ${set.version}`);
    await remember(tx, set, file);
    const named = await tx.query(sql`
      update footnote.prompt_versions set imported_at = clock_timestamp(), description = ${file.description}
      where version = ${set.version} and name = ${file.name} returning 1`);
    if (named.length > 0) await recordAction(tx, actor, "prompts.import", file.name, { version: set.version });
    const prompts = await showPrompts(tx, set.version);
    return { status: known.length > 0 ? "unchanged" : "added", prompts, warnings: warningsAbout(file.own) };
  });
}

/** As YAML that can be edited and imported. */
export async function exportPrompts(db: Queryable, reference?: string): Promise<string> {
  return writePromptFile(await showPrompts(db, reference));
}

/** Every process answers with them from its next question on. */
export function activatePrompts(db: Database, actor: Actor, reference: string): Promise<PromptEntry> {
  return db.transaction((tx) => activateWithin(tx, actor, reference));
}

export async function activateWithin(tx: Queryable, actor: Actor, reference: string): Promise<PromptEntry> {
  await lockActivations(tx);
  const { version, name } = await findPrompts(tx, reference);
  const [wanted, active] = [await promptsToUse(tx, version), await promptsToUse(tx)];
  // Activating twice must not take two roll-backs to undo.
  if (wanted.version !== active.version) {
    await tx.query(sql`
      insert into footnote.prompt_activations (version) values (${version === BUILT_IN.version ? null : version})`);
    await recordAction(tx, actor, "prompts.activate", name, { version: wanted.version, before: active.version });
  }
  return showPrompts(tx);
}

/** Undoes the last activation that has not been undone, and gives what is then active. */
export function rollBackPrompts(db: Database, actor: Actor): Promise<PromptEntry> {
  return db.transaction((tx) => rollBackWithin(tx, actor));
}

export async function rollBackWithin(tx: Queryable, actor: Actor): Promise<PromptEntry> {
  await lockActivations(tx);
  const before = await activePrompts(tx);
  const undone = await tx.query(sql`
    delete from footnote.prompt_activations where id = (select max(id) from footnote.prompt_activations) returning 1`);
  if (undone.length === 0)
    throw new KbError("usage", "There is nothing to roll back: the built-in prompts are active.");
  const active = await showPrompts(tx);
  await recordAction(tx, actor, "prompts.roll-back", active.name, { version: active.version, before: before.version });
  return active;
}

async function lockActivations(tx: Queryable): Promise<void> {
  await takeTurn(tx, "footnote.prompt_activations");
}
