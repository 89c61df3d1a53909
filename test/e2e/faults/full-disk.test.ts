import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readdirSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { sql } from "../../../src/store/database.ts";
import { folderWith, freshDataDir } from "../../support/folders.ts";
import type { Serving } from "../../support/serving.ts";
import { readinessOf, repliesTo, SHEET, useDeployment } from "./deployment.ts";

const folder = folderWith();
const filler = join(folder, "filler");
const canLimit = spawnSync("prlimit", ["--version"]).status === 0;
if (!canLimit) console.warn("A full disk is not tested: that needs Linux, with prlimit.");

// Large enough that neither the original nor its passages fit in the pages that are there already.
const sheet = {
  name: SHEET.name,
  content: SHEET.content + Array.from({ length: 2_000 }, (_, i) => `Model ${i.toString(36)},${i}\n`).join(""),
};

describe.runIf(canLimit)("when the disk fills", () => {
  let server: Serving;
  let isMounted = false;
  afterAll(() => void (isMounted && execFileSync("umount", ["--lazy", folder])));
  const site = useDeployment(async () => {
    isMounted = spawnSync("mount", ["-t", "tmpfs", "-o", "size=140m", "tmpfs", folder]).status === 0;
    cpSync(freshDataDir(), folder, { recursive: true });
    return { KB_DATA_DIR: folder };
  });
  beforeAll(async () => {
    server = await site.start("all");
    await site.loadHandbook();
  });

  // Where nothing may be mounted, the server is forbidden to write any file instead.
  const limitFiles = (size: string) => execFileSync("prlimit", ["--pid", `${server.child.pid}`, `--fsize=${size}:`]);
  function fill(leaving = 0) {
    if (!isMounted) return limitFiles("0");
    const { bavail, bsize } = statfsSync(folder);
    writeFileSync(filler, Buffer.alloc(bavail * bsize - leaving));
  }
  const makeRoom = () => (isMounted ? rmSync(filler) : limitFiles("unlimited"));

  async function expectNoTrace() {
    expect(await site.documents()).toEqual(["handbook.md"]);
    expect(await site.query(sql`select from footnote.tables`)).toEqual([]);
    expect(await site.query(sql`select from footnote.passages where text like '%Plover%'`)).toEqual([]);
  }

  it("refuses a file that would take the last room, and goes on answering", async ({ skip }) => {
    skip(!isMounted, "A limit on files can't be seen beforehand.");
    fill(20 * 2 ** 20);
    const adding = await site.mention(site.slack, "ingest", [sheet]);
    await site.expectOneAnswerEach(await site.mentionOnBoth());
    expect(repliesTo(adding)).toMatchObject([{ text: expect.stringContaining("My disk is full") }]);
    await expectNoTrace();
    makeRoom();
  });

  it.for([
    ["its original", 0],
    ["the database", 64 * 1024],
  ] as const)("shows nothing of a file when there is no room for %s", async ([, leaving], { skip }) => {
    skip(!isMounted, "A limit on files stops every write at once.");
    const describing = site.hold("describe_table");
    const adding = await site.mention(site.slack, "ingest", [sheet]);
    await describing.reached(1);
    fill(leaving);
    expect(await readinessOf(server)).toMatchObject({ status: 503, disk: false });
    describing.release();
    await expect.poll(() => repliesTo(adding)).toMatchObject([{ text: expect.stringContaining("My disk is full") }]);
    makeRoom();
    await site.settled();
    await expectNoTrace();
    expect(readdirSync(join(folder, "originals"))).toHaveLength(1);
  });

  it("is not ready while the database can't write its log, and recovers all when there is room", async () => {
    const [drafting, describing] = [site.hold("draft"), site.hold("describe_table")];
    const [running, adding] = [await site.mentionOnBoth(), await site.mention(site.slack, "ingest", [sheet])];
    await Promise.all([drafting.reached(2), describing.reached(1)]);
    fill();
    // Its log's next file is begun now, as it would be some megabytes later.
    const write = sql`select pg_switch_wal(), pg_logical_emit_message(true, 'test', repeat('x', 20000))`;
    await expect(site.query(write)).rejects.toThrow();
    drafting.release();
    describing.release();
    await expect.poll(() => readinessOf(server)).toMatchObject({ status: 503, database: false });

    makeRoom();
    await expect.poll(() => readinessOf(server)).toMatchObject({ status: 200 });
    await site.expectOneAnswerEach(running);
    expect(repliesTo(adding)).toHaveLength(1);
  });

  it("leaves data that opens, and takes the file", async () => {
    expect(await server.stop("SIGTERM")).toBe(0);
    await site.app.add(sheet.name, sheet.content);
    expect(await site.documents()).toEqual([sheet.name, "handbook.md"]);
    expect(await site.query(sql`select row_count::int from footnote.tables`)).toEqual([{ row_count: 2_002 }]);
    expect((await site.app.ask("What does the parking permit cost?")).outcome.kind).toBe("answered");
  });
});
