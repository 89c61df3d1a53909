import { STATUS_CODES } from "node:http";
import { unescape as percentDecode } from "node:querystring";
import { KbError } from "../../../errors.ts";
import { isReadable } from "../../../readers/formats.ts";
import { sha256 } from "../../../runtime/sha256.ts";
import { clean, oneLine } from "../../../text/clean.ts";
import { decode } from "../../../text/decode.ts";
import { publicAddress } from "../public-address.ts";
import type { Entry, Fetched } from "../source.ts";
import { type Download, type FetchRules, guardedFetch } from "./guarded-fetch.ts";

const OFFICE = "application/vnd.openxmlformats-officedocument";
const ENDINGS: Record<string, string | undefined> = {
  "text/html": "html",
  "application/xhtml+xml": "html",
  "text/plain": "txt",
  "text/markdown": "md",
  "text/csv": "csv",
  "text/tab-separated-values": "tsv",
  "application/json": "json",
  "application/pdf": "pdf",
  "application/vnd.ms-excel": "xls",
  [`${OFFICE}.wordprocessingml.document`]: "docx",
  [`${OFFICE}.presentationml.presentation`]: "pptx",
  [`${OFFICE}.spreadsheetml.sheet`]: "xlsx",
};
const LONGEST_NAME = 200;
// A date tells versions apart only if it is this much older than the response (RFC 7232, 2.2.2).
const SETTLED_MS = 60_000;

/** `example.com/handbook/leave`: the address as people say it. */
export function nameOfUrl(url: URL): string {
  const { host, pathname, search } = new URL(publicAddress(url.href));
  const name = oneLine(clean(percentDecode(host + pathname.replace(/\/$/, "") + search)));
  return name.length > LONGEST_NAME ? `${clean(name.slice(0, LONGEST_NAME))}-${sha256(name).slice(0, 8)}` : name;
}

export function pageEntry(url: URL, rules: FetchRules): Entry {
  return {
    key: publicAddress(url.href),
    async fetch(version) {
      // An ETag is in quotes, and a date is not.
      const condition = version?.includes('"') ? "if-none-match" : "if-modified-since";
      return toFetched(url, await guardedFetch(url, rules, version ? { [condition]: version } : {}));
    },
  };
}

export function toFetched(url: URL, download: Download): Fetched {
  const { status, headers } = download;
  if (status === 304) return { kind: "unchanged" };
  if (status === 404 || status === 410) return { kind: "gone" };
  if (status !== 200) throw refusal(url, status);
  const name = fileName(url, download);
  if (!name) return { kind: "ignored", reason: "Not a kind of file that can be read." };
  const charset = /^text\/.*charset="?([\w-]+)/i.exec(headers["content-type"] ?? "")?.[1];
  const isLegacyText = charset && !/^utf-?8$/i.test(charset) && /\.(?:html?|txt|md|csv|tsv)$/i.test(name);
  const bytes = isLegacyText
    ? Buffer.from(decode(download.bytes, charset.replace(/^iso-8859-1$/i, "windows-1252")).text)
    : download.bytes;
  const changed = Date.parse(headers["last-modified"] ?? "");
  const settled = Date.parse(headers.date ?? "") - changed >= SETTLED_MS;
  return {
    kind: "file",
    file: {
      name,
      size: bytes.length,
      load: async () => bytes,
      url: publicAddress(url.href),
      modified: changed ? new Date(changed) : undefined,
    },
    version: headers.etag?.includes('"') ? headers.etag : settled ? headers["last-modified"] : undefined,
  };
}

export function refusal(url: URL, status: number): KbError {
  const advice =
    status === 401 || status === 403
      ? "It needs a sign-in: download it and add the file"
      : status >= 429
        ? "Try again later"
        : "Check the address";
  return new KbError(
    "fetch",
    `${publicAddress(url.href)} answered ${status} ${STATUS_CODES[status] ?? ""}`.trim().concat(`. ${advice}.`),
  );
}

/** The name's ending chooses the reader. Servers call much `text/plain`, but what they call HTML is, whatever its path. */
function fileName(url: URL, { headers }: Download): string | undefined {
  const name = nameOfUrl(url);
  const declared = ENDINGS[headers["content-type"]?.split(";")[0]?.trim().toLowerCase() ?? ""];
  const offered = /filename\*?=(?:[\w-]+'')?"?([^";]+)/i.exec(headers["content-disposition"] ?? "")?.[1];
  const named = [offered, url.pathname]
    .find((path) => path && isReadable(path))
    ?.split(".")
    .at(-1)
    ?.toLowerCase();
  const ending = declared === "html" && named !== "htm" ? declared : (named ?? declared);
  if (!ending) return undefined;
  return name.includes("/") && name.toLowerCase().endsWith(`.${ending}`)
    ? name
    : `${name}${name.includes("/") ? "" : "/index"}.${ending}`;
}
