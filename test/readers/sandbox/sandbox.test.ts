import { gzipSync } from "node:zlib";
import { afterEach, expect, test } from "vitest";
import { createSandbox, type Sandbox } from "../../../src/readers/sandbox/sandbox.ts";

const file = (name: string, text: string) => ({ name, bytes: Buffer.from(text) });
const SMALL = file("small.csv", "name,n\na,1\nb,2");
const tooLarge = (pattern: RegExp) => ({ code: "too-large", message: expect.stringMatching(pattern) });

let sandbox: Sandbox;
function open(limits = {}) {
  sandbox = createSandbox({ maxMegabytes: 250, readSeconds: 300, readMegabytes: 2048, ...limits });
}
afterEach(() => sandbox.close());

test("rows arrive whole and in order, as often as they are asked for", async () => {
  open();
  const rows = Array.from({ length: 25_000 }, (_, i) => [i, `é ${i}`]);
  const [table] = (await sandbox.read(file("a.csv", `n,name\n${rows.join("\n")}`))).tables;
  expect(table?.rows.length).toBe(rows.length);
  for (const _ of ["once", "again"]) expect(JSON.stringify([...(table?.rows ?? [])])).toBe(JSON.stringify(rows));
});

test("a bad file among good ones fails alone", async () => {
  open();
  const results = await Promise.allSettled([SMALL, file("bad.dta", "nonsense"), SMALL].map(sandbox.read));
  expect(results).toMatchObject([{ status: "fulfilled" }, { reason: { code: "corrupt" } }, { status: "fulfilled" }]);
});

test("a file of the wrong kind or over the size limit is refused before it is loaded", () => {
  open({ maxMegabytes: 1 });
  expect(() => sandbox.admit("a.exe", 1)).toThrow(/a\.exe is not a kind of file/);
  expect(() => sandbox.admit("a.csv", 3 * 2 ** 20)).toThrow(/a\.csv is 3 MB, over the limit of 1 MB/);
});

test("a reader that passes the time limit is stopped", async () => {
  open({ readSeconds: 0.3 });
  const slow = file("slow.csv", `a,b\n${"x,1\n".repeat(4_000_000)}`);
  await expect(sandbox.read(slow)).rejects.toMatchObject(
    tooLarge(/slow\.csv takes more than 0\.3 s.*files\.readSeconds/),
  );
});

test("a reader that passes the memory limit is stopped, and the next file is read", async () => {
  open({ readMegabytes: 150 });
  const heavy = file("heavy.xls", `<table>${"<tr><td>some words<td>1".repeat(1_500_000)}`);
  await expect(sandbox.read(heavy)).rejects.toMatchObject(
    tooLarge(/heavy\.xls needs more than 150 MB.*files\.readMegabytes/),
  );
  expect((await sandbox.read(SMALL)).tables).toHaveLength(1);
});

test("memory outside the JavaScript heap counts too", async () => {
  open({ readMegabytes: 150 });
  const bytes = Buffer.concat(Array(50).fill(gzipSync(Buffer.alloc(2 ** 24))));
  await expect(sandbox.read({ name: "heavy.rds", bytes })).rejects.toMatchObject(
    tooLarge(/heavy\.rds needs more than 150 MB/),
  );
});
