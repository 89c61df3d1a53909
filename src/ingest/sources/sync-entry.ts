import { KbError, toFailure } from "../../errors.ts";
import { sha256 } from "../../runtime/sha256.ts";
import { clean, oneLine } from "../../text/clean.ts";
import { relink } from "../documents.ts";
import { type IngestResult, ingest, notIngested } from "../ingest.ts";
import { PIPELINE } from "../publish.ts";
import { type Claim, confirm, stake, standingOf } from "./claims.ts";
import type { Entry, Fetched, Source, SourceDeps } from "./source.ts";

const skipped = (name: string, message: string): IngestResult =>
  notIngested(name, "skipped", { code: "duplicate", message });

/** Brings one document up to date. A failure is a result, and leaves the stored version as it is. */
export async function syncEntry(
  entry: Entry,
  claim: Claim | undefined,
  source: Source,
  deps: SourceDeps,
): Promise<IngestResult | "gone"> {
  const shown = claim?.name ?? oneLine(clean(entry.key));
  try {
    const standing = claim && (await standingOf(deps.db, source, claim));
    if (standing?.kind === "removed-by-hand")
      return skipped(shown, "It was removed by hand. Add the source again to bring it back.");
    if (standing?.kind === "replaced-by-hand")
      return skipped(shown, "It was replaced by hand, and that version is kept.");
    const held = standing?.kind === "held" ? standing.document : undefined;
    const fetched = await entry.fetch((held?.pipeline === PIPELINE && claim?.version) || undefined);
    if (fetched.kind === "gone") return "gone";
    if (fetched.kind === "ignored") return skipped(shown, fetched.reason);
    if (fetched.kind === "file") {
      // A server that is down for repairs may answer a PDF's address with a page that says so.
      if (held && held.name !== nameOf(fetched))
        throw new KbError("fetch", `${entry.key} is now another kind of file, so the stored one is kept.`);
      if (held && held.url !== (fetched.file.url ?? null)) await relink(deps.db, held, fetched.file.url);
      return await store(entry.key, fetched, source, deps);
    }
    if (!held) throw new KbError("fetch", `${entry.key} was not sent by its server. Try again later.`);
    return {
      document: held.name,
      status: "unchanged",
      passages: held.passages,
      tables: held.tables,
      warnings: held.warnings,
    };
  } catch (error) {
    return notIngested(shown, "failed", toFailure(error));
  }
}

type FetchedFile = Extract<Fetched, { kind: "file" }>;

const nameOf = ({ file }: FetchedFile): string => oneLine(clean(file.name));

async function store(key: string, fetched: FetchedFile, source: Source, deps: SourceDeps): Promise<IngestResult> {
  const name = nameOf(fetched);
  deps.sandbox.admit(name, fetched.file.size ?? 0);
  const bytes = await fetched.file.load();
  const hash = sha256(bytes);
  if (!(await stake(deps.db, source, { key, name }, hash))) {
    return skipped(name, "A document of this name was added by hand or by another source, and is kept.");
  }
  const placement = { collection: source.collection, addedBy: source.addedBy ?? undefined };
  const result = await ingest({ ...fetched.file, name, load: async () => bytes }, placement, deps);
  if (!result.error) await confirm(deps.db, source, name, hash, fetched.version);
  return result;
}
