import { basename, posix, resolve } from "node:path";
import { KbError } from "../../errors.ts";
import { clean, oneLine } from "../../text/clean.ts";
import { looksLikeRepository } from "./git.ts";
import { publicAddress } from "./public-address.ts";
import type { NewSource, SourceDeps } from "./source.ts";
import { webUrl } from "./web/guarded-fetch.ts";
import { webSource } from "./web/web-source.ts";

export interface SourceChoices {
  name?: string;
  git?: boolean;
  branch?: string;
  path?: string;
  linkBase?: string;
}

/** Works out what the operator means by a location. It reaches this machine's files, so no chat may call it. */
export async function locate(location: string, choices: SourceChoices, deps: SourceDeps): Promise<NewSource> {
  const chosenName = choices.name && oneLine(clean(choices.name));
  // One letter and a colon is a drive.
  const isRemote = /^[\w.@+-]{2,}:/.test(location);
  const isRepository = choices.git || choices.branch !== undefined || looksLikeRepository(location);
  if (choices.path && !isRepository)
    throw new KbError("usage", "--path is for git repositories. Add --git, or name the folder itself.");
  if (isRemote && !isRepository) {
    if (choices.linkBase)
      throw new KbError("usage", "--link-base is for folders and repositories. A page links to itself.");
    const source = await webSource(location, deps);
    return { ...source, name: chosenName || source.name };
  }
  const full = isRemote ? location : resolve(location);
  const lastPart = basename(publicAddress(full).replace(/\/?\.git\/?$/, "")).replace(/^.*:/, "");
  return {
    name: chosenName || oneLine(clean(lastPart)) || "files",
    kind: isRepository ? "git" : "folder",
    location: full,
    branch: choices.branch,
    subfolder: posix.resolve("/", choices.path ?? "").slice(1) || undefined,
    linkBase: choices.linkBase && publicAddress(webUrl(choices.linkBase).href),
  };
}
