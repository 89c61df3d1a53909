import { type IncomingHttpHeaders, type IncomingMessage, request } from "node:http";
import { isIP, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import { promisify } from "node:util";
import { brotliDecompress, gunzip } from "node:zlib";
import { codeOf, KbError, messageOf } from "../../../errors.ts";
import { version } from "../../../runtime/package.ts";
import { basicAuthorization, publicAddress } from "../public-address.ts";
import { type Addresses, isPublicAddress, type Network } from "./network.ts";

export interface FetchRules {
  network: Network;
  /** `host` or `host:port`. These may have any address. */
  allowedHosts: string[];
  maxMegabytes: number;
  /** For all of it: look-ups, redirects and the body. */
  seconds: number;
}

export interface Download {
  status: number;
  headers: IncomingHttpHeaders;
  /** Empty unless the status is 200. */
  bytes: Buffer;
}

const MOST_REDIRECTS = 8;
const REDIRECTS = [301, 302, 303, 307, 308];
const MEGABYTE = 2 ** 20;
const HEADERS = { "user-agent": `Footnote/${version}`, accept: "*/*", "accept-encoding": "gzip, br" };

export function webUrl(address: string, base?: URL): URL {
  const url = URL.canParse(address, base?.href) ? new URL(address, base) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new KbError(
    "usage",
    `${publicAddress(address)} is not a web address. Give one that starts with https:// or http://.`,
  );
}

/** A GET that reaches only the public internet and the allowed hosts, wherever it is redirected. */
export async function guardedFetch(
  start: URL,
  rules: FetchRules,
  extraHeaders: Record<string, string> = {},
): Promise<Download> {
  const shown = publicAddress(start.href);
  const signal = AbortSignal.timeout(rules.seconds * 1000);
  let url = start;
  try {
    for (let hop = 0; hop <= MOST_REDIRECTS; hop++) {
      const authorization = url.origin === start.origin ? basicAuthorization(start) : undefined;
      const response = await get(url, { ...extraHeaders, ...(authorization && { authorization }) }, rules, signal);
      const { statusCode: status = 0, headers } = response;
      const body = status === 200 ? readBody(response, shown, rules) : Promise.resolve(Buffer.alloc(0));
      const bytes = await body.finally(() => response.destroy());
      if (!REDIRECTS.includes(status) || !headers.location) return { status, headers, bytes };
      // Node reads headers as Latin-1, and servers write a path in UTF-8.
      url = webUrl(Buffer.from(headers.location, "latin1").toString(), url);
    }
    throw new Error("it redirects too many times");
  } catch (error) {
    if (error instanceof KbError && error.code !== "usage") throw error;
    if (signal.aborted)
      throw new KbError("timeout", `${shown} took more than ${rules.seconds} s to fetch. Try again later.`);
    throw new KbError("fetch", `${shown} can't be fetched: ${causeOf(error)}. Check the address, or try again later.`);
  }
}

function causeOf(error: unknown): string {
  if (error instanceof KbError) return "it redirects to something that is not a web address";
  return codeOf(error) === "ENOTFOUND" ? "there is no host of that name" : messageOf(error);
}

async function get(
  url: URL,
  headers: Record<string, string>,
  rules: FetchRules,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const addresses = await new Promise<Addresses>((resolve, reject) => {
    signal.throwIfAborted();
    // A look-up can't be cancelled, only left behind.
    signal.onabort = reject;
    checkedAddresses(url, rules).then(resolve, reject);
  });
  return new Promise((resolve, reject) => {
    const createConnection = (): Socket => openSocket(url, addresses, rules.network);
    const options = {
      path: url.pathname + url.search,
      headers: { ...HEADERS, ...headers, host: url.host },
      signal,
      createConnection,
    };
    request(options, resolve).on("error", reject).end();
  });
}

const hostOf = (url: URL): string => url.hostname.replace(/^\[|\]$/g, "");
const portOf = (url: URL): number => Number(url.port) || (url.protocol === "https:" ? 443 : 80);

/** The name is looked up once, and the connection goes to what was checked: a second answer can't change it. */
async function checkedAddresses(url: URL, { network, allowedHosts }: FetchRules): Promise<Addresses> {
  // The URL parser has already turned 0x7f.1, 2130706433 and their like into the usual form.
  const host = hostOf(url);
  const [first, ...others] = isIP(host) ? [{ address: host, family: isIP(host) }] : await network.resolve(host);
  if (!first) throw new Error("there is no host of that name");
  const allowed = allowedHosts.some((name) =>
    [host, url.hostname, `${url.hostname}:${portOf(url)}`].includes(name.toLowerCase()),
  );
  if (allowed || [first, ...others].every(({ address }) => isPublicAddress(address))) return [first, ...others];
  throw new KbError(
    "forbidden",
    `${url.hostname} is not a public address. An admin can allow it under sources.allowedHosts in kb.config.yaml.`,
  );
}

function openSocket(url: URL, addresses: Addresses, network: Network): Socket {
  const socket = network.connect(addresses, portOf(url));
  if (url.protocol === "http:") return socket;
  const host = hostOf(url);
  return connectTls({ socket, host, servername: isIP(host) ? undefined : host });
}

async function readBody(response: IncomingMessage, shown: string, { maxMegabytes }: FetchRules): Promise<Buffer> {
  if (Number(response.headers["content-length"]) > maxMegabytes * MEGABYTE) throw tooLarge(shown, maxMegabytes);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response) {
    size += chunk.length;
    if (size > maxMegabytes * MEGABYTE) throw tooLarge(shown, maxMegabytes);
    chunks.push(chunk);
  }
  const encoding = response.headers["content-encoding"];
  const bytes = Buffer.concat(chunks);
  return encoding === "gzip" || encoding === "br" ? unpack(bytes, encoding, shown, maxMegabytes) : bytes;
}

export function unpack(bytes: Buffer, encoding: "gzip" | "br", shown: string, maxMegabytes: number): Promise<Buffer> {
  const options = { maxOutputLength: Math.ceil(maxMegabytes * MEGABYTE) };
  const unpacked =
    encoding === "gzip" ? promisify(gunzip)(bytes, options) : promisify(brotliDecompress)(bytes, options);
  return unpacked.catch((error) =>
    Promise.reject(codeOf(error) === "ERR_BUFFER_TOO_LARGE" ? tooLarge(shown, maxMegabytes) : error),
  );
}

function tooLarge(shown: string, megabytes: number): KbError {
  return new KbError(
    "too-large",
    `${shown} is over the limit of ${megabytes} MB. Split it, or raise files.maxMegabytes in kb.config.yaml.`,
  );
}
