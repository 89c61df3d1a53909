// Roles given in the console. They count in the bots too.
import { KbError } from "../errors.ts";
import { type Database, type Queryable, sql } from "../store/database.ts";
import { type Actor, recordAction } from "./audit.ts";

export interface Grant {
  person: string;
  /** Known while they are signed in. */
  name: string | null;
  role: "reviewer" | "admin";
  grantedAt: Date;
}

/** Takes a key, `slack:U024BE7LH`, a mention or a bare id. Discord's ids are all digits, and Slack's never are. */
export function personNamed(input: string): string {
  const [, named, slack, discord] =
    /^(?:(slack|discord):)?<?@?!?(?:([UW][A-Z0-9]{2,30})|(\d{1,20}))>?$/.exec(input.trim()) ?? [];
  const platform = slack ? "slack" : discord && "discord";
  if (platform && (named ?? platform) === platform) return `${platform}:@${slack ?? discord}`;
  throw new KbError("usage", "Name the person by their Slack or Discord id, such as U024BE7LH or 80351110224678912.");
}

export async function grantedRole(db: Queryable, person: string): Promise<Grant["role"] | undefined> {
  const [grant] = await db.query<Grant>(sql`select role from footnote.role_grants where person = ${person}`);
  return grant?.role;
}

export function listGrants(db: Queryable): Promise<Grant[]> {
  return db.query<Grant>(sql`
    select person, role, granted_at as "grantedAt",
      (select name from footnote.sessions where person = g.person order by seen_at desc limit 1) as name
    from footnote.role_grants g order by role, person`);
}

/** `member` takes a granted role away. What the platform or the configuration gives stays. */
export async function setRole(
  db: Database,
  actor: Actor,
  named: string,
  role: Grant["role"] | "member",
): Promise<void> {
  const person = personNamed(named);
  await db.transaction(async (tx) => {
    await tx.query(
      role === "member"
        ? sql`delete from footnote.role_grants where person = ${person}`
        : sql`
          insert into footnote.role_grants (person, role) values (${person}, ${role})
          on conflict (person) do update set role = excluded.role, granted_at = now()`,
    );
    await recordAction(tx, actor, "role.set", person, { role });
  });
}
