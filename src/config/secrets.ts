import { unescape as decode } from "node:querystring";
import type { Config } from "./schema.ts";

/** Every value that must never be shown: keys and tokens, the passwords in addresses, and a webhook's whole address. */
export function secretValues({ secrets, store, llm, embeddings, quality, alerts }: Config): string[] {
  const passwords = [store.databaseUrl, store.redisUrl, llm.baseUrl, embeddings.baseUrl, quality.judgeBaseUrl]
    .flatMap((url) => (url ? new URL(url).password : []))
    .flatMap((encoded) => [encoded, decode(encoded)]);
  return [...Object.values(secrets), alerts.webhookUrl, ...passwords].flatMap((secret) => secret || []);
}
