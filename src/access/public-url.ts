import type { Config } from "../config/schema.ts";

type Address = Config["http"];

const EVERY_INTERFACE = ["0.0.0.0", "::"];

export function listeningUrl({ host, port }: Address): string {
  return `http://${host.includes(":") ? `[${host}]` : host}:${port}`;
}

/** A link to a page of the console. With no public URL set, it opens only where the server's own address is reached. */
export function publicUrl({ http }: { http: Address }, path: string): string {
  const host = EVERY_INTERFACE.includes(http.host) ? "localhost" : http.host;
  return (http.publicUrl ?? listeningUrl({ ...http, host })) + path;
}
