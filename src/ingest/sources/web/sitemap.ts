import { Parser } from "htmlparser2";
import { KbError, toFailure } from "../../../errors.ts";
import { decode } from "../../../text/decode.ts";
import { type IngestResult, notIngested } from "../../ingest.ts";
import { publicAddress } from "../public-address.ts";
import type { Entry, Listing } from "../source.ts";
import { type FetchRules, guardedFetch, unpack, webUrl } from "./guarded-fetch.ts";
import { pageEntry, refusal } from "./page.ts";

interface Sitemap {
  isIndex: boolean;
  locations: string[];
}

const MOST_PAGES = 5000;
const MOST_SITEMAPS = 200;
// The most that sitemaps.org allows one file to unpack to.
const LARGEST_MEGABYTES = 50;
// A sitemap is three or four levels deep.
const DEEPEST = 20;
const ROOT = /<(?!\?|!)(?:\w+:)?(\w+)/;

/** Undefined if the bytes are something else. */
export async function parseSitemap(bytes: Buffer, url: URL): Promise<Sitemap | undefined> {
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b && !/\.r(?:ds|da|data)$/i.test(url.pathname);
  const plain = isGzip ? await unpack(bytes, "gzip", publicAddress(url.href), LARGEST_MEGABYTES) : bytes;
  const root = ROOT.exec(decode(plain.subarray(0, 4096)).text)?.[1];
  if (root !== "urlset" && root !== "sitemapindex") return undefined;
  const locations: string[] = [];
  let [depth, text, ended] = [0, "", false];
  new Parser(
    {
      onopentag() {
        if (++depth > DEEPEST) throw new Error("it is not a sitemap");
        text = "";
      },
      ontext: (chunk) => {
        text += chunk;
      },
      onclosetag(tag, implied) {
        // Images and videos have a `loc` of their own, one level further in.
        if (depth === 3 && /(?:^|:)loc$/.test(tag)) locations.push(text.trim());
        if (--depth === 0) ended = !implied || locations.length === 0;
      },
    },
    { xmlMode: true },
  ).end(decode(plain).text);
  if (!ended) throw new KbError("fetch", `${publicAddress(url.href)} is cut short. Try again later.`);
  return { isIndex: root === "sitemapindex", locations };
}

export async function listSitemap(start: URL, rules: FetchRules): Promise<Listing> {
  const sitemaps = new Set([start.href]);
  const entries = new Map<string, Entry>();
  const failures: IngestResult[] = [];
  for (const address of sitemaps) {
    const sitemap = await fetchSitemap(new URL(address), rules).catch((error) => {
      if (address === start.href) throw error;
      failures.push(notIngested(publicAddress(address), "failed", toFailure(error)));
    });
    for (const location of sitemap?.locations ?? []) {
      const url = onSite(location, start);
      if (url && sitemap?.isIndex) sitemaps.add(url.href);
      else {
        const entry = url ? pageEntry(url, rules) : offSite(location);
        entries.set(entry.key, entry);
      }
      if (entries.size > MOST_PAGES || sitemaps.size > MOST_SITEMAPS) {
        throw new KbError(
          "too-large",
          `${publicAddress(start.href)} lists more than ${MOST_PAGES.toLocaleString("en")} pages or ${MOST_SITEMAPS} sitemaps. Add the sitemap of a part of the site.`,
        );
      }
    }
  }
  if (entries.size + failures.length === 0)
    throw new KbError("fetch", `${publicAddress(start.href)} lists no pages. Check the address, or try again later.`);
  return { entries: [...entries.values()], failures, confirmsGone: () => failures.length === 0 };
}

async function fetchSitemap(url: URL, rules: FetchRules): Promise<Sitemap> {
  const { status, bytes } = await guardedFetch(url, rules);
  if (status !== 200) throw refusal(url, status);
  const sitemap = await parseSitemap(bytes, url);
  if (sitemap) return sitemap;
  throw new KbError("fetch", `${publicAddress(url.href)} is not a sitemap just now. Try again later.`);
}

/** A sitemap speaks for its own site only. Pages of the very same origin get its credentials. */
function onSite(location: string, sitemap: URL): URL | undefined {
  if (!/^(?:https?:)?\//i.test(location) || !URL.canParse(location, sitemap.href)) return undefined;
  const url = webUrl(location, sitemap);
  if (url.hostname.replace(/^www\./, "") !== sitemap.hostname.replace(/^www\./, "")) return undefined;
  if (url.origin === sitemap.origin) [url.username, url.password] = [sitemap.username, sitemap.password];
  return url;
}

function offSite(location: string): Entry {
  return {
    key: publicAddress(location),
    fetch: async () => ({ kind: "ignored", reason: "Not on the sitemap's own site." }),
  };
}
