import { execFile } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { isAbsolute, join } from "node:path";
import { codeOf, KbError } from "../../errors.ts";
import { isReadable } from "../../readers/formats.ts";
import { basicAuthorization, linkTo, publicAddress } from "./public-address.ts";
import type { Entry, Listing, NewSource } from "./source.ts";

const GIT_MINUTES = 10;
// Nothing here can start with a dash, or name a transport that runs a command, such as ext::.
const REMOTE_URL = /^(?:https?|ssh):\/\/(?:[^\s/@-][^\s/@]*@)?[\w[][^\s@]*$/;
const SCP_LIKE = /^\w[\w.-]*@(\w[\w.-]*):(?![-:])(\S+)$/;
const BRANCH = /^[\p{L}\p{N}_][\p{L}\p{N}_./+@-]*$/u;
// Links and submodules have other modes, and are left out: a link could lead to any file of this machine.
const TREE_LINE = /^100\d{3} blob (\w+) +(\d+)\t(.+)$/s;
const IGNORED = /(?:^|\/)(?:\.|node_modules\/|package-lock\.json$)/;
// Where each kind of host shows a file, after the repository's own address.
const FILE_PAGES: [host: RegExp, path: string][] = [
  [/github/, "blob"],
  [/gitlab/, "-/blob"],
  [/^bitbucket\.org$|^codeberg\.org$/, "src"],
];

export function looksLikeRepository(location: string): boolean {
  const hosted = /^https:\/\/(?:[^/@]*@)?(?:github\.com|gitlab\.com|bitbucket\.org|codeberg\.org)\/[^/]+\/[^/]+\/?$/;
  return SCP_LIKE.test(location) || hosted.test(location) || /^ssh:\/\/|\.git\/?$/.test(location);
}

/** Files are read from git's own store and never checked out, so no hook, filter or link of the repository takes effect. */
export async function listRepository(source: NewSource): Promise<Listing> {
  const { location, branch } = source;
  if (!(REMOTE_URL.test(location) && URL.canParse(location)) && !SCP_LIKE.test(location) && !isAbsolute(location)) {
    throw new KbError(
      "usage",
      `${publicAddress(location)} is not a repository's address. Use https://, ssh://, git@host:path or a folder.`,
    );
  }
  if (branch && !BRANCH.test(branch)) throw new KbError("usage", `${branch} is not the name of a branch or a tag.`);
  const clone = await mkdtemp(join(tmpdir(), "footnote-git-"));
  const close = (): Promise<void> => rm(clone, { recursive: true, force: true });
  try {
    const remote = location.startsWith("http") ? publicAddress(location) : location;
    const only = branch ? [`--branch=${branch}`] : [];
    await git(["clone", "--quiet", "--bare", "--no-local", "--depth=1", ...only, "--", remote, clone], location);
    const inClone = (...args: string[]): Promise<Buffer> => git([`--git-dir=${clone}`, ...args], location);
    const tree = (await inClone("ls-tree", "-r", "-l", "-z", "HEAD")).toString().split("\0");
    const entries = tree.flatMap((line) => entryOf(line, source, (id) => inClone("cat-file", "blob", id)));
    return { entries, failures: [], confirmsGone: () => true, close };
  } catch (error) {
    await close();
    throw error;
  }
}

function entryOf(line: string, source: NewSource, load: (id: string) => Promise<Buffer>): Entry[] {
  const [, id, size, path] = TREE_LINE.exec(line) ?? [];
  const folder = source.subfolder ? `${source.subfolder}/` : "";
  if (!id || !path?.startsWith(folder)) return [];
  const key = path.slice(folder.length);
  if (IGNORED.test(key) || !isReadable(key)) return [];
  const url = source.linkBase ? linkTo(source.linkBase, key) : linkTo(filePages(source), path);
  const file = { name: `${source.name}/${key}`, size: Number(size), url, load: () => load(id) };
  return [
    { key, fetch: async (version) => (version === id ? { kind: "unchanged" } : { kind: "file", file, version: id }) },
  ];
}

/** The address that a repository's files are shown under, where its host is of a known kind. */
export function filePages({ location, branch }: Pick<NewSource, "location" | "branch">): string | undefined {
  if (isAbsolute(location)) return undefined;
  const { protocol, host, hostname, pathname } = new URL(location.replace(SCP_LIKE, "ssh://$1/$2"));
  const pages = FILE_PAGES.find(([pattern]) => pattern.test(hostname))?.[1];
  const site = protocol === "ssh:" ? `https://${hostname}` : `${protocol}//${host}`;
  return pages && linkTo(`${site}${pathname.replace(/(?:\.git)?\/?$/, "")}/${pages}`, branch ?? "HEAD");
}

function git(args: string[], location: string): Promise<Buffer> {
  const env = {
    ...process.env,
    GIT_ALLOW_PROTOCOL: "https:http:ssh:file",
    GIT_TERMINAL_PROMPT: "0",
    ...credentials(location),
  };
  return new Promise((resolve, reject) => {
    execFile(
      "git",
      args,
      { env, encoding: "buffer", maxBuffer: 2 ** 31, timeout: GIT_MINUTES * 60_000 },
      (error, stdout, stderr) => {
        if (!error) return resolve(stdout);
        if (codeOf(error) === "ENOENT")
          return reject(new KbError("fetch", "git is not installed here. Install it, or add a folder."));
        const cause = error.killed
          ? `it took more than ${GIT_MINUTES} minutes`
          : (/^fatal: (.*?)\.?$/m.exec(stderr.toString())?.[1] ?? "git failed");
        reject(
          new KbError(
            "fetch",
            `${publicAddress(location)} can't be read: ${cause}. Check the address, the branch and your access.`,
          ),
        );
      },
    ).stdin?.end();
  });
}

/** Passed in the environment, since any user of the machine can see a process's arguments. */
function credentials(location: string): Record<string, string> {
  const url = location.startsWith("http") ? new URL(location) : undefined;
  const authorization = url && basicAuthorization(url);
  if (!authorization) return {};
  return {
    GIT_CONFIG_COUNT: "1",
    GIT_CONFIG_KEY_0: `http.${url.origin}/.extraHeader`,
    GIT_CONFIG_VALUE_0: `Authorization: ${authorization}`,
  };
}
