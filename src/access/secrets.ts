import { randomBytes } from "node:crypto";
import { sha256 } from "../runtime/sha256.ts";

/** 256 random bits can't be guessed, so a fast hash with no salt is enough to store, and can be looked up. */
export function newSecret(prefix = ""): { secret: string; hash: string } {
  const secret = prefix + randomBytes(32).toString("base64url");
  return { secret, hash: sha256(secret) };
}
