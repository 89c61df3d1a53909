import { readdir, readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Hono } from "hono";
import { etag } from "hono/etag";
import { KbError } from "../../src/errors.ts";
import { lazy } from "../../src/runtime/lazy.ts";
import { packagePath } from "../../src/runtime/package.ts";
import { allow } from "../http/guard.ts";
import type { ConsoleEnv } from "./page.ts";

interface Asset {
  type: string;
  body: string | Uint8Array<ArrayBuffer>;
}

const BUILT = packagePath("dist/adapters/console");
const FONT = "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2";
const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><rect width="24" height="24" rx="6.5" fill="#3a4ed0"/><path d="M7.5 18V7.5h5M7.5 12.8h4.5" fill="none" stroke="#fff" stroke-width="2.3" stroke-linecap="round" stroke-linejoin="round"/><circle cx="17" cy="7.5" r="1.9" fill="#ffdf5e"/></svg>`;

/** Read once, and looked up by name, so that no request's path reaches the disk. */
const assets = lazy(async () => {
  const styles = [...(await filesIn("styles")).values()].join("\n");
  const font = await readFile(createRequire(import.meta.url).resolve(FONT));
  const found = new Map<string, Asset>([
    ["console.css", { type: "text/css; charset=utf-8", body: styles }],
    ["inter.woff2", { type: "font/woff2", body: font }],
    ["logo.svg", { type: "image/svg+xml", body: LOGO }],
  ]);
  for (const [name, body] of await filesIn("browser"))
    found.set(name, { type: "text/javascript; charset=utf-8", body });
  return found;
});

async function filesIn(folder: string): Promise<Map<string, string>> {
  const names = (await readdir(join(BUILT, folder))).sort();
  const read = async (name: string) => [name, await readFile(join(BUILT, folder, name), "utf8")] as const;
  return new Map(await Promise.all(names.map(read)));
}

export const assetRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>().get(
  "/:name",
  allow("anyone"),
  etag(),
  async (c) => {
    const asset = (await assets.get()).get(c.req.param("name"));
    if (!asset) throw new KbError("not-found", "There is nothing at this address.");
    // Styles and script must match the pages after an upgrade, so the browser asks whether they have changed.
    const cache = asset.type.startsWith("text/") ? "no-cache" : "max-age=604800";
    return c.body(asset.body, 200, { "content-type": asset.type, "cache-control": cache });
  },
);
