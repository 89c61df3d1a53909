import type { Config } from "../config/schema.ts";
import { queryOne, sql } from "../store/database.ts";
import type { CallerDeps } from "./caller.ts";

type Address = Config["http"];

const EVERY_INTERFACE = ["0.0.0.0", "::"];
const LOOPBACK = ["localhost", "127.0.0.1", "[::1]"];

export const isLocal = (url: string): boolean => LOOPBACK.includes(new URL(url).hostname);

export function listeningUrl({ host, port }: Address): string {
  return `http://${host.includes(":") ? `[${host}]` : host}:${port}`;
}

/** A link to a page of the console. With no public URL set, it opens only where the server's own address is reached. */
export function publicUrl({ http }: { http: Address }, path: string): string {
  const host = EVERY_INTERFACE.includes(http.host) ? "localhost" : http.host;
  return (http.publicUrl ?? listeningUrl({ ...http, host })) + path;
}

export async function announceConsole({ db, config }: CallerDeps): Promise<void> {
  await db.query(sql`update footnote.installation set console_url = ${publicUrl(config, "")}`);
}

/** The same link from any process: `kb login` and a worker don't know on which port the console listens. */
export async function consoleUrl({ db, config }: CallerDeps, path: string): Promise<string> {
  const { url } = await queryOne<{ url: string | null }>(db, sql`select console_url as url from footnote.installation`);
  return url && !config.http.publicUrl ? url + path : publicUrl(config, path);
}
