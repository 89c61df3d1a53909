import { messageOf } from "../errors.ts";
import { version } from "../runtime/package.ts";
import { clean, oneLine, truncate } from "../text/clean.ts";
import { languageOf } from "../text/language.ts";
import { contentWords } from "../text/terms.ts";
import { fetchJson } from "./polite-fetch.ts";
import { semanticScholar } from "./semantic-scholar.ts";
import type { WebConfig, WebResult, WebService } from "./service.ts";
import { wikipedia } from "./wikipedia.ts";

export interface WebSearch {
  results: WebResult[];
  failures: { service: string; reason: string }[];
}

const SERVICES = [wikipedia, semanticScholar];
const RESULTS_A_SERVICE = 3;
/** The services want every word to match. */
const MOST_WORDS = 10;
const LONGEST_TEXT = 1_200;
const LONGEST_TITLE = 200;

/** Asks each service for the question's key words. It never throws: a service that fails is named in `failures`. */
export async function searchWeb(question: string, config: WebConfig, services = SERVICES): Promise<WebSearch> {
  const query = contentWords(question, languageOf(question)).slice(0, MOST_WORDS).join(" ");
  const searches = await Promise.all(query ? services.map((service) => ask(service, query, config)) : []);
  return {
    results: searches.flatMap(({ results }) => results),
    failures: searches.flatMap(({ failures }) => failures),
  };
}

async function ask(service: WebService, query: string, config: WebConfig): Promise<WebSearch> {
  try {
    const { url, headers } = service.request(query, RESULTS_A_SERVICE, config);
    const agent = `footnote-kb/${version}${config.web.contact ? ` (${config.web.contact})` : ""}`;
    const results = service
      .read(await fetchJson(url, { "user-agent": agent, ...headers }), config)
      .filter(({ url, text }) => text.trim() && /^https?:\/\//.test(url) && URL.canParse(url))
      .slice(0, RESULTS_A_SERVICE)
      .map(({ title, url, text, date, rating }) => ({
        service: service.name,
        title: truncate(oneLine(clean(title)), LONGEST_TITLE),
        url: new URL(url).href,
        text: truncate(oneLine(clean(text)), LONGEST_TEXT),
        date,
        ...(rating && { rating: truncate(oneLine(clean(rating)), LONGEST_TITLE) }),
      }));
    return { results, failures: [] };
  } catch (error) {
    return { results: [], failures: [{ service: service.name, reason: clean(messageOf(error)) }] };
  }
}
