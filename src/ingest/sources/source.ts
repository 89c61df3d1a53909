import type { App } from "../../app.ts";
import type { IncomingFile, IngestResult } from "../ingest.ts";
import type { Network } from "./web/network.ts";

export interface NewSource {
  /** What commands call it. The documents of a folder or a repository are named under it. */
  name: string;
  kind: "page" | "sitemap" | "folder" | "git";
  /** May hold credentials: show it through `publicAddress`. */
  location: string;
  branch?: string | null;
  subfolder?: string | null;
  /** The URL that a file's path is added to for its citations. */
  linkBase?: string | null;
}

export interface Source extends NewSource {
  id: number;
  collection: string;
  addedBy: string | null;
  /** With more, a sync is refused before any of them is fetched. */
  mostEntries: number | null;
}

export type Fetched =
  | { kind: "file"; file: IncomingFile; version?: string }
  | { kind: "unchanged" }
  | { kind: "gone" }
  | { kind: "ignored"; reason: string };

export interface Entry {
  /** The same from one sync to the next, and fit to show. */
  key: string;
  /** `version` is the one that is stored, if any. Throws if the answer can't be had just now. */
  fetch(version: string | undefined): Promise<Fetched>;
}

/** What a source holds at the moment. */
export interface Listing {
  entries: Entry[];
  /** Parts of the source that couldn't be listed. */
  failures: IngestResult[];
  /** Whether a key that isn't listed is known to be gone, and not only out of sight. */
  confirmsGone(key: string): boolean;
  close?(): Promise<void>;
}

export type SyncResult = Omit<IngestResult, "status"> & { status: IngestResult["status"] | "removed" };

export interface SourceDeps extends App {
  /** The machine's own, unless one is given. */
  network?: Network;
}
