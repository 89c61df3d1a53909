import { brotliCompressSync, gzipSync } from "node:zlib";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { type FetchRules, guardedFetch } from "../../../src/ingest/sources/web/guarded-fetch.ts";
import { isPublicAddress, machineNetwork } from "../../../src/ingest/sources/web/network.ts";
import { PUBLIC_ADDRESS, page, reply, startWeb, type Web } from "./web.ts";

let web: Web;
beforeEach(async () => {
  web = await startWeb();
});
afterEach(() => web.close());

const get = (url: string, rules: Partial<FetchRules> = {}) =>
  guardedFetch(new URL(url), { network: web.network, allowedHosts: [], maxMegabytes: 1, seconds: 30, ...rules });

describe("an address", () => {
  const notPublic = `0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.1 127.255.255.254 169.254.169.254 168.63.129.16 172.16.0.1
    172.31.255.255 192.0.0.192 192.168.1.1 198.18.0.1 224.0.0.1 255.255.255.255 :: ::1 ::127.0.0.1 ::ffff:127.0.0.1
    ::ffff:a9fe:a9fe 64:ff9b::10.0.0.1 64:ff9b:1::1 2002:7f00:1:: 2001::1 fc00::1 fd00:ec2::254 fe80::1 fe80::1%eth0
    fec0::1 ff02::1 localhost 127.1 010.0.0.1`;
  test("is not public if it is private, loopback, link-local, reserved or wraps one that is", () => {
    expect(notPublic.split(/\s+/).filter(isPublicAddress)).toEqual([]);
  });

  test("is public just outside those ranges", () => {
    const addresses = ["11.0.0.0", "172.15.255.255", "172.32.0.0", "100.128.0.0", "2606:4700::1", "64:ff9b::808:808"];
    expect(addresses.filter(isPublicAddress)).toEqual(addresses);
  });
});

test.each([
  "127.0.0.1",
  "127.1",
  "2130706433",
  "0x7f.1",
  "0177.0.0.1",
  "①②⑦.0.0.1",
  "127.0.0.1.",
  "0",
  "[::1]",
  "[::ffff:7f00:1]",
  "a.test@10.0.0.1",
])("refuses the host %s without connecting", async (host) => {
  await expect(get(`http://${host}/`)).rejects.toMatchObject({
    code: "forbidden",
    message: expect.stringContaining("allowedHosts"),
  });
  expect(web.dialled).toEqual([]);
});

test("refuses a name if any of its addresses is private", async () => {
  web.hosts["mixed.test"] = () => [PUBLIC_ADDRESS, "10.0.0.5"];
  await expect(get("http://mixed.test/")).rejects.toMatchObject({ code: "forbidden" });
  expect(web.dialled).toEqual([]);
});

test("connects to the address that it checked, though the name then points elsewhere", async () => {
  const answers = [[PUBLIC_ADDRESS]];
  web.hosts["shifty.test"] = () => answers.pop() ?? ["127.0.0.1"];
  web.routes["shifty.test/"] = reply(302, { location: "/again" });
  await expect(get("http://shifty.test/")).rejects.toMatchObject({ code: "forbidden" });
  expect(web.dialled).toEqual([PUBLIC_ADDRESS]);
});

test.each([
  ["http://10.0.0.5/", "forbidden"],
  ["http://inside.test/", "forbidden"],
  ["file:///notes.txt", "fetch"],
])("refuses a redirect to %s", async (location, code) => {
  web.hosts["inside.test"] = () => ["192.168.0.9"];
  web.routes["a.test/"] = reply(301, { location });
  await expect(get("http://a.test/")).rejects.toMatchObject({ code });
  expect(web.dialled).toEqual([PUBLIC_ADDRESS]);
});

test("reaches an allowed host, and nothing private that it redirects to", async () => {
  web.hosts["wiki.test"] = () => ["10.0.0.5"];
  web.routes["wiki.test/"] = page("Inside");
  web.routes["wiki.test/away"] = reply(302, { location: "http://10.0.0.6/" });
  const allowedHosts = ["Wiki.test:80"];
  expect(String((await get("http://wiki.test/", { allowedHosts })).bytes)).toBe("<p>Inside</p>");
  await expect(get("http://wiki.test/away", { allowedHosts })).rejects.toMatchObject({ code: "forbidden" });
  await expect(get("http://wiki.test:8080/", { allowedHosts })).rejects.toMatchObject({ code: "forbidden" });
});

test("sends credentials to their own origin only", async () => {
  web.routes["a.test/"] = reply(302, { location: "/next" });
  web.routes["a.test/next"] = reply(302, { location: "http://b.test/" });
  await get("http://ana:p%40ss@a.test/");
  const basic = `Basic ${btoa("ana:p@ss")}`;
  expect(web.requests.map(({ headers }) => headers.authorization)).toEqual([basic, basic, undefined]);
});

test("gives up on a loop of redirects, and keeps secrets out of the message", async () => {
  web.routes["a.test/?token=hush"] = reply(302, { location: "/?token=hush" });
  await expect(get("http://ana:hush@a.test/?token=hush")).rejects.toThrow(
    /^http:\/\/a.test\/ can't be fetched: it redirects too many/,
  );
});

test.each([
  ["gzip", gzipSync],
  ["br", brotliCompressSync],
])("unpacks %s, up to the size limit", async (encoding, pack) => {
  web.routes["a.test/small"] = reply(200, { "content-encoding": encoding }, pack("Hello"));
  web.routes["a.test/bomb"] = reply(200, { "content-encoding": encoding }, pack(Buffer.alloc(2 ** 21)));
  expect(String((await get("http://a.test/small")).bytes)).toBe("Hello");
  await expect(get("http://a.test/bomb")).rejects.toMatchObject({ code: "too-large" });
});

test("stops a body that passes the size limit and never ends", async () => {
  web.routes["a.test/"] = (_, response) => response.write(Buffer.alloc(2 ** 21));
  await expect(get("http://a.test/")).rejects.toMatchObject({ code: "too-large" });
});

test("stops at the time limit, whether the look-up, the answer or the body hangs", async () => {
  web.routes["a.test/silent"] = () => {};
  web.routes["a.test/slow"] = (_, response) => response.write("The start");
  const network = { ...web.network, resolve: () => new Promise<never>(() => {}) };
  await expect(get("http://a.test/", { seconds: 0.1, network })).rejects.toMatchObject({ code: "timeout" });
  await expect(get("http://a.test/silent", { seconds: 0.1 })).rejects.toMatchObject({ code: "timeout" });
  await expect(get("http://a.test/slow", { seconds: 0.1 })).rejects.toMatchObject({ code: "timeout" });
});

test("takes a body that is cut short for a failure", async () => {
  web.routes["a.test/"] = (_, response) =>
    response.writeHead(200, { "content-length": 100 }).write("Half", () => response.destroy());
  await expect(get("http://a.test/")).rejects.toMatchObject({ code: "fetch" });
});

test("speaks TLS to an https address, and never falls back to plain text", async () => {
  web.routes["a.test/"] = page("Plain");
  await expect(get("https://a.test/")).rejects.toMatchObject({ code: "fetch" });
  expect(web.requests).toEqual([]);
});

test("the machine's own connector reaches the address that it is given", async () => {
  web.routes[`127.0.0.1:${web.port}/`] = page("Here");
  const { bytes } = await get(`http://127.0.0.1:${web.port}/`, {
    network: machineNetwork,
    allowedHosts: ["127.0.0.1"],
  });
  expect(String(bytes)).toBe("<p>Here</p>");
});
