import { unescape as percentDecode } from "node:querystring";

// Signed links and API keys travel in parameters with such names.
const SECRET_PARAMETER =
  /token|secret|passw|credential|signature|api[-_]?key|access[-_]?key|^(?:sig|auth|jwt|pwd|rlkey)$|^x-(?:amz|goog)-/i;
// These also name pages, as in ?code=US, and are secrets only when their value is long.
const AMBIGUOUS_PARAMETER = /^(?:key|code)$/i;
const SHORTEST_SECRET = 16;

/** A location with no user name, password or token in it, fit for a citation or a log. */
export function publicAddress(location: string): string {
  if (!/^[a-z][a-z+]+:\/\//i.test(location) || !URL.canParse(location)) return location.replace(/\/\/[^/]*@/, "//");
  const url = new URL(location);
  url.username = "";
  url.password = "";
  url.hash = "";
  for (const [name, value] of [...url.searchParams]) {
    const isSecret = SECRET_PARAMETER.test(name) || (AMBIGUOUS_PARAMETER.test(name) && value.length >= SHORTEST_SECRET);
    if (isSecret) url.searchParams.delete(name);
  }
  return url.href;
}

/** The Authorization header for the credentials in a URL. */
export function basicAuthorization({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(`${percentDecode(username)}:${percentDecode(password)}`).toString("base64")}`;
}

export function linkTo(base: string | null | undefined, path: string): string | undefined {
  return base ? `${base.replace(/\/$/, "")}/${path.split("/").map(encodeURIComponent).join("/")}` : undefined;
}
