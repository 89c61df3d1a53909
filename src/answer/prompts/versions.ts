// Finds the prompts that an answer is to use. They are read for each answer, so every process follows an activation.
import { asSlug } from "../../config/fields.ts";
import { KbError } from "../../errors.ts";
import { version as release } from "../../runtime/package.ts";
import { type Queryable, type Sql, sql } from "../../store/database.ts";
import { oneLine, truncate } from "../../text/clean.ts";
import { BUILT_IN, BUILT_IN_NAME, type OwnPrompts, type PromptSet, type PromptTexts, promptSet } from "./prompt-set.ts";

export interface StoredPrompts {
  version: string;
  name: string;
  description: string | null;
  own: OwnPrompts;
  /** Null for a version that answered before there was a library. */
  texts: PromptTexts | null;
  /** The release under which it was first seen. */
  release: string | null;
  addedAt: Date;
}

type Label = Pick<StoredPrompts, "name" | "description" | "own">;

export const PROMPT_COLUMNS: Sql = sql`
  p.version, p.name, p.description, p.own, p.texts, p.release, p.added_at as "addedAt"`;

const ACTIVE = sql`coalesce(
  (select version from footnote.prompt_activations order by id desc limit 1), ${BUILT_IN.version})`;
const BUILT_IN_LABEL: Label = { name: BUILT_IN_NAME, description: null, own: {} };
const SHORTEST_PREFIX = 6;
const LONGEST_SHOWN = 60;

/** The prompts of a name or version, or else the active ones, as this release runs them. */
export async function promptsToUse(db: Queryable, reference?: string): Promise<PromptSet> {
  const stored = reference === undefined ? await activePrompts(db) : await findPrompts(db, reference);
  if (!stored.texts) {
    throw new KbError("usage", `The text of ${stored.version} was not kept by its release. Use ${BUILT_IN_NAME}.`);
  }
  const set = promptSet(ownOf(stored));
  // A release that changes a prompt which these leave to it makes a new version of them.
  if (set.version !== stored.version) await remember(db, set, derivedFrom(stored));
  return set;
}

export async function activePrompts(db: Queryable): Promise<StoredPrompts> {
  const [active] = await db.query<StoredPrompts>(
    sql`select ${PROMPT_COLUMNS} from footnote.prompt_versions p where version = ${ACTIVE} and texts is not null`,
  );
  return active ?? builtInPrompts(db);
}

/** By a name, which means its latest import, or by a version or the start of one. */
export async function findPrompts(db: Queryable, reference: string): Promise<StoredPrompts> {
  const wanted = asSlug(oneLine(reference));
  const isPrefix = wanted.length >= SHORTEST_PREFIX;
  if (wanted === BUILT_IN_NAME || (isPrefix && BUILT_IN.version.startsWith(wanted))) return builtInPrompts(db);
  const [found] = await db.query<StoredPrompts>(sql`
    select ${PROMPT_COLUMNS} from footnote.prompt_versions p
    where name = ${wanted} or ${isPrefix} and starts_with(version, ${wanted})
    order by name = ${wanted} desc, imported_at desc nulls last, added_at desc limit 1`);
  if (found) return found;
  const shown = truncate(wanted, LONGEST_SHOWN);
  throw new KbError("not-found", `No prompts have the name or version ${shown}. kb prompts list shows them.`);
}

export async function builtInPrompts(db: Queryable): Promise<StoredPrompts> {
  const [stored] = await db.query<StoredPrompts>(sql`
    select ${PROMPT_COLUMNS} from footnote.prompt_versions p where version = ${BUILT_IN.version} and texts is not null`);
  if (stored) return stored;
  await remember(db, BUILT_IN, BUILT_IN_LABEL);
  return builtInPrompts(db);
}

/** An earlier release's prompts are brought back by taking them as the team's own. */
function ownOf({ name, own, texts, version }: StoredPrompts): OwnPrompts {
  if (name !== BUILT_IN_NAME || version === BUILT_IN.version || !texts) return own;
  return { understand: texts.understand, sql: texts.sql, draft: texts.draft };
}

function derivedFrom(stored: StoredPrompts): Label {
  const name = stored.name === BUILT_IN_NAME ? `${BUILT_IN_NAME}-${stored.version}` : stored.name;
  return { name, description: stored.description, own: ownOf(stored) };
}

/** Keeps a version's text. What is known of it already stays. */
export async function remember(db: Queryable, { version, texts }: PromptSet, label: Label): Promise<void> {
  const { name, description, own } = version === BUILT_IN.version ? BUILT_IN_LABEL : label;
  await db.query(sql`
    insert into footnote.prompt_versions as old (version, name, description, own, texts, release)
    values (${version}, ${name}, ${description}, ${JSON.stringify(own)}, ${JSON.stringify(texts)}, ${release})
    on conflict (version) do update set texts = excluded.texts, release = excluded.release where old.texts is null`);
}
