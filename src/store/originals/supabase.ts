import { KbError } from "../../errors.ts";
import { lazy } from "../../runtime/lazy.ts";
import { supabaseClient } from "../supabase-client.ts";
import type { Originals } from "./originals.ts";

const BUCKET = "footnote-originals";

/** Storage answers most failures with HTTP 400, and gives the real status in the body. */
interface StorageFailure {
  message: string;
  statusCode?: string | undefined;
}

function storageError({ message, statusCode }: StorageFailure): KbError {
  if (statusCode === "413") {
    return new KbError("too-large", "The file is larger than the Supabase project's upload limit. Raise that limit.");
  }
  return new KbError("database", `Supabase Storage failed (${message}). Check SUPABASE_URL and SUPABASE_SECRET_KEY.`);
}

export function supabaseOriginals(url: string, secretKey: string): Originals {
  const { storage } = supabaseClient(url, secretKey);
  const files = storage.from(BUCKET);
  const bucket = lazy(async () => {
    const { error } = await storage.createBucket(BUCKET, { public: false });
    if (error && error.statusCode !== "409") throw storageError(error);
  });

  return {
    async put(sha256, bytes) {
      await bucket.get();
      const { error } = await files.upload(sha256, bytes, { upsert: true, contentType: "application/octet-stream" });
      if (error) throw storageError(error);
    },
    async get(sha256) {
      const { data, error } = await files.download(sha256);
      if (error?.statusCode === "404") return undefined;
      if (error) throw storageError(error);
      return new Uint8Array(await data.arrayBuffer());
    },
    async delete(sha256) {
      const { error } = await files.remove([sha256]);
      if (error && error.statusCode !== "404") throw storageError(error);
    },
  };
}
