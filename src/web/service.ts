import type { Config } from "../config/schema.ts";

export interface WebResult {
  service: string;
  title: string;
  url: string;
  text: string;
  /** When it was published, as far as the service says. */
  date?: string | undefined;
  /** Set when `text` is a claim that a fact checker has judged: the verdict, in their own words. */
  rating?: string | undefined;
}

export type WebConfig = Pick<Config, "web" | "secrets">;

export interface WebService {
  name: string;
  request(query: string, limit: number, config: WebConfig): { url: URL; headers?: Record<string, string> };
  /** Throws when the body is not what the service sends. */
  read(body: unknown, config: WebConfig): Omit<WebResult, "service">[];
}

/** `path` below a configured address, which may have a path of its own. */
export function below(base: string, path: string, query: Record<string, string> = {}): URL {
  const url = new URL(`${base.replace(/\/$/, "")}/${path}`);
  url.search = new URLSearchParams(query).toString();
  return url;
}
