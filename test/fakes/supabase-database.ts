// A database with the logins, schemas and grants that a new Supabase project has.
import { administer, freshStore } from "../support/servers.ts";

export async function supabaseDatabase() {
  const adminUrl = (await freshStore("postgres")).DATABASE_URL ?? "";
  const database = new URL(adminUrl).pathname.slice(1);
  // Logins belong to the whole server, so each is named after this database.
  const [postgres, anon, authenticated] = ["postgres", "anon", "authenticated"].map((role) => `${database}_${role}`);
  const api = `${anon}, ${authenticated}`;
  await administer(
    `create role ${postgres} login createrole createdb bypassrls password 'p@ss word' in role pg_read_all_data;
    create role ${anon} nologin noinherit;
    create role ${authenticated} nologin noinherit;
    grant all on database ${database} to ${postgres};
    alter database ${database} set extra_float_digits = 0;
    alter role ${postgres} set search_path = "$user", public, extensions;

    create schema extensions;
    create extension vector with schema extensions;
    grant usage on schema public, extensions to ${postgres}, ${api};
    grant create on schema public, extensions to ${postgres};
    -- What projects made before 30 May 2026 had: whatever appears in public is the Data API's.
    alter default privileges for role ${postgres} in schema public grant all on tables to ${api};
    alter default privileges for role ${postgres} in schema public grant all on functions to ${api};
    alter default privileges for role ${postgres} in schema public grant all on sequences to ${api};`,
    adminUrl,
  );
  return {
    url: Object.assign(new URL(adminUrl), { username: postgres, password: "p@ss word" }).href,
    adminUrl,
    postgres,
    apiRoles: [anon, authenticated],
  };
}
