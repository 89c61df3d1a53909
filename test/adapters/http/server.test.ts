import { afterAll, expect, it, onTestFinished } from "vitest";
import { invitation, operatorLink } from "../../../adapters/cli/operator.ts";
import { startHttpServer } from "../../../adapters/http/server.ts";
import { testApp } from "../../support/app.ts";
import { tokenOf } from "../../support/http.ts";

const app = await testApp({ PORT: "0" });
const server = await startHttpServer(app, { isUp: () => true, adapters: [] });
const headers = { authorization: `Bearer ${await tokenOf(app, { scopes: ["search", "documents:write"] })}` };
afterAll(() => server.close().then(app.close));

it("takes requests of undeclared length, and with no body, up to the limit", async () => {
  const search = async (question: string) => {
    const body = new Blob([JSON.stringify({ question })]).stream();
    return (await fetch(`${server.url}/api/v1/search`, { method: "POST", headers, body, duplex: "half" })).status;
  };
  expect((await fetch(`${server.url}/api/v1/documents/1`, { method: "DELETE", headers })).status).toBe(404);
  expect([await search("Why?"), await search("x".repeat(2 ** 20))]).toEqual([200, 413]);
});

it("has another process link to the port on which it listens", async () => {
  const elsewhere = { ...app, config: { ...app.config, http: { ...app.config.http, port: 3000 } } };
  expect((await operatorLink(elsewhere)).startsWith(`${server.url}/sign-in/link?`)).toBe(true);
});

it("prints a link at start-up in a terminal or for a local trial, and never where it would be logged", async () => {
  const { isTTY } = process.stderr;
  onTestFinished(() => void Object.assign(process.stderr, { isTTY }));
  async function printsLink(where: { isTTY: boolean; trial: boolean; host: string }) {
    process.stderr.isTTY = where.isTTY;
    const config = { ...app.config, http: { ...app.config.http, host: where.host } };
    return (await invitation({ ...app, config }, where.trial)).includes("?code=");
  }
  expect(await printsLink({ isTTY: true, trial: false, host: "0.0.0.0" })).toBe(true);
  expect(await printsLink({ isTTY: false, trial: true, host: "127.0.0.1" })).toBe(true);
  expect(await printsLink({ isTTY: false, trial: false, host: "127.0.0.1" })).toBe(false);
  expect(await printsLink({ isTTY: false, trial: true, host: "0.0.0.0" })).toBe(false);
});
