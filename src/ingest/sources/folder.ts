import { stat } from "node:fs/promises";
import { KbError, toFailure } from "../../errors.ts";
import { isReadable } from "../../readers/formats.ts";
import { notIngested } from "../ingest.ts";
import { localFiles } from "../local-files.ts";
import { linkTo } from "./public-address.ts";
import type { Listing, NewSource } from "./source.ts";

export async function listFolder({ name, location, linkBase }: NewSource): Promise<Listing> {
  if (!(await stat(location).catch(() => undefined))?.isDirectory()) {
    throw new KbError(
      "not-found",
      `There is no folder at ${location}. Check the path, and that its drive is connected.`,
    );
  }
  const found = await localFiles(location);
  // A drive that isn't mounted leaves an empty folder behind.
  if (found.length === 0)
    throw new KbError("not-found", `${location} is empty. Check the path, and that its drive is connected.`);
  const unreachable = found.filter(({ size }) => size === undefined);
  const failures = await Promise.all(
    unreachable.map(async (file) =>
      notIngested(`${name}/${file.name}`, "failed", toFailure(await file.load().catch((error) => error))),
    ),
  );
  return {
    entries: found
      .filter((file) => file.size !== undefined && isReadable(file.name))
      .map((file) => ({
        key: file.name,
        fetch: async () => ({
          kind: "file",
          file: { ...file, name: `${name}/${file.name}`, url: linkTo(linkBase, file.name) },
        }),
      })),
    failures,
    confirmsGone: (key) => !unreachable.some((file) => !file.inFolder || `${key}/`.startsWith(`${file.name}/`)),
  };
}
