import { KbError } from "../../../errors.ts";
import { publicAddress } from "../public-address.ts";
import type { Listing, NewSource, SourceDeps } from "../source.ts";
import { type FetchRules, guardedFetch, webUrl } from "./guarded-fetch.ts";
import { machineNetwork } from "./network.ts";
import { nameOfUrl, pageEntry, refusal, toFetched } from "./page.ts";
import { listSitemap, parseSitemap } from "./sitemap.ts";

const FETCH_SECONDS = 120;

function rulesOf({ config, network = machineNetwork }: SourceDeps): FetchRules {
  return {
    network,
    allowedHosts: config.sources.allowedHosts,
    maxMegabytes: config.files.maxMegabytes,
    seconds: FETCH_SECONDS,
  };
}

/** Fetches an address to learn whether it is a page or a sitemap. */
export async function webSource(address: string, deps: SourceDeps): Promise<NewSource> {
  const url = webUrl(address.trim());
  url.hash = "";
  const download = await guardedFetch(url, rulesOf(deps));
  if (download.status !== 200) throw refusal(url, download.status);
  const kind = (await parseSitemap(download.bytes, url)) ? "sitemap" : "page";
  if (kind === "page" && toFetched(url, download).kind === "ignored") {
    throw new KbError(
      "unsupported",
      `${publicAddress(url.href)} is not a page, a sitemap or a kind of file that can be read.`,
    );
  }
  return { name: nameOfUrl(url), kind, location: url.href };
}

export async function listWeb({ kind, location }: NewSource, deps: SourceDeps): Promise<Listing> {
  const [url, rules] = [new URL(location), rulesOf(deps)];
  return kind === "sitemap"
    ? listSitemap(url, rules)
    : { entries: [pageEntry(url, rules)], failures: [], confirmsGone: () => true };
}
