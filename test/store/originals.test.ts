import { randomBytes } from "node:crypto";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { sha256 } from "../../src/runtime/sha256.ts";
import { folderOriginals } from "../../src/store/originals/folder.ts";
import type { Originals } from "../../src/store/originals/originals.ts";
import { supabaseOriginals } from "../../src/store/originals/supabase.ts";
import { supabaseStorage } from "../fakes/supabase-storage.ts";
import { folderWith } from "../support/folders.ts";
import { freshStore, POSTGRES_URL } from "../support/servers.ts";
import { open } from "./open.ts";

const MEGABYTE = 1024 * 1024;
const storage = await supabaseStorage({ largestBytes: 18 * MEGABYTE });
const { SUPABASE_URL, SUPABASE_SECRET_KEY } = storage.env;
afterAll(storage.close);

const PLACES: Record<string, () => Promise<{ originals: Originals; close?(): Promise<void> }>> = {
  "a folder": async () => ({ originals: folderOriginals(folderWith()) }),
  "Supabase Storage": async () => ({ originals: supabaseOriginals(SUPABASE_URL, SUPABASE_SECRET_KEY) }),
  ...(POSTGRES_URL && { Postgres: async () => open(await freshStore("postgres")) }),
};

describe.each(Object.entries(PLACES))("in %s", (_name, openPlace) => {
  let place: Awaited<ReturnType<typeof openPlace>>;
  beforeAll(async () => {
    place = await openPlace();
  });
  afterAll(() => place.close?.());

  test("a file that was never stored is missing, and can be deleted", async () => {
    await place.originals.delete(sha256("never"));
    expect(await place.originals.get(sha256("never"))).toBeUndefined();
  });

  test.each([0, 1000, 17 * MEGABYTE])("a file of %i bytes comes back exactly, until it is deleted", async (size) => {
    // A view into a larger buffer, as a file cut from an archive is.
    const bytes = new Uint8Array(randomBytes(size + 2)).subarray(1, -1);
    const hash = sha256(bytes);
    await Promise.all([place.originals.put(hash, bytes), place.originals.put(hash, bytes)]);
    expect(sha256((await place.originals.get(hash)) ?? "missing")).toBe(hash);
    await place.originals.delete(hash);
    expect(await place.originals.get(hash)).toBeUndefined();
  });
});

describe("Supabase Storage", () => {
  test("is used when configured, through one private bucket that may exist already", async () => {
    const store = await open({ ...(await freshStore("embedded")), ...storage.env });
    await store.originals.put(sha256("a"), Buffer.from("a")).finally(store.close);
    await supabaseOriginals(SUPABASE_URL, SUPABASE_SECRET_KEY).put(sha256("b"), Buffer.from("b"));
    expect([...storage.buckets.values()]).toMatchObject([{ public: false, objects: { size: 2 } }]);
  });

  test("says when a file is over the project's limit", async () => {
    const put = supabaseOriginals(SUPABASE_URL, SUPABASE_SECRET_KEY).put(sha256("c"), Buffer.alloc(19 * MEGABYTE));
    await expect(put).rejects.toMatchObject({ code: "too-large" });
  });

  test("does not take a wrong key for a missing file", async () => {
    await expect(supabaseOriginals(SUPABASE_URL, "wrong").get(sha256("a"))).rejects.toThrow("SUPABASE_SECRET_KEY");
  });
});
