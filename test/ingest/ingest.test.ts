import { afterAll, beforeAll, describe, expect, it } from "vitest";
import * as XLSX from "xlsx";
import { type Audience, OPERATOR } from "../../src/access/audience.ts";
import { collectionName, ensureCollection } from "../../src/access/collections.ts";
import { gatherTables } from "../../src/answer/tables/gather.ts";
import { listDocuments, removeDocument } from "../../src/ingest/documents.ts";
import { ingestPaths } from "../../src/ingest/ingest-paths.ts";
import { search } from "../../src/search/search.ts";
import { sql } from "../../src/store/database.ts";
import { findTables } from "../../src/tables/catalog.ts";
import { runSql } from "../../src/tables/run-sql.ts";
import { type TestApp, testApp } from "../support/app.ts";
import { folderWith, freshDataDir } from "../support/folders.ts";
import { kb } from "../support/kb.ts";

const dataDir = freshDataDir();
let app: TestApp;
beforeAll(async () => {
  app = await testApp({ KB_DATA_DIR: dataDir });
  await ensureCollection(app.db, { name: "board", visibility: "channels", places: ["slack:BOARD"] });
});
afterAll(() => app.close());

const find = (text: string) => search({ text, audience: OPERATOR, limit: 5 }, app);
const rows = async (query: string) => (await runSql(query, { audience: OPERATOR }, app)).rows;
const remove = async (name: string) => removeDocument((await listDocuments(app.db, OPERATOR, name))[0], app);

function workbook(sheets: Record<string, unknown[][]>) {
  const book = XLSX.utils.book_new();
  for (const [name, cells] of Object.entries(sheets))
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(cells), name);
  return XLSX.write(book, { type: "buffer", bookType: "xlsx" });
}

it.each(["नीतियाँ", "นโยบายที่ใช้", "résumés"])("a collection can be called %s", (name) => {
  expect(collectionName(name)).toBe(name);
});

it("a file that an earlier release read is read again, and keeps its owner", async () => {
  await app.add("rota.md", "Ana is on call.", { addedBy: "slack:ANA" });
  await app.db.query(sql`update footnote.documents set pipeline = 0 where name = 'rota.md'`);
  const again = await app.add("rota.md", "Ana is on call.", { addedBy: "slack:BO", ownOnly: true });
  expect([again.status, (await listDocuments(app.db, OPERATOR, "rota.md"))[0].addedBy]).toEqual([
    "updated",
    "slack:ANA",
  ]);
  await remove("rota.md");
});

describe("the overview", () => {
  const TEAM: Audience = { clearance: "team", places: [] };
  const ask = async (text: string, audience = TEAM) => (await app.ask(text, { audience })).outcome.text;

  it("says so when there is nothing yet", async () => {
    expect(await ask("What do you know about?")).toContain("no documents");
  });

  it("lists topics and tables, for each audience only its own, and is always current", async () => {
    await app.add("guide.md", "# Guide\n\n## Introduction\n\nHello.\n\n## Parking\n\nPark at the rear.");
    await app.add("fleet.csv", "Van,Mileage\nBlue,100\nRed,200");
    const before = await ask("what data do we have");
    expect(before).toBe(
      "I have 2 documents, with 1 table that I can calculate with.\n\n**Tables**\n\n- fleet.csv (2 rows): Van, Mileage\n\n**Main documents**\n\n- guide.md: Guide, Parking",
    );
    await app.add("merger.csv", "Target,Bid\nPine,9", { collection: "board" });
    expect(await ask("what data do we have")).toBe(before);
    expect(await ask("Which spreadsheets are available?", { ...TEAM, places: ["slack:BOARD"] })).toContain(
      "merger.csv",
    );
    expect(await ask("What can I ask you?", { clearance: "public", places: [] })).toContain("no documents");
    await remove("fleet.csv");
    expect(await ask("Hi, what's in the knowledge base?")).not.toContain("fleet");
  });

  it("leaves a question about a subject to search", async () => {
    expect(await ask("What do you know about parking?")).not.toContain("Main documents");
  });
});

describe("adding documents", () => {
  it("finds only the new text of a new version, and nothing of a removed document", async () => {
    await app.add("wifi.md", "The network is called Heron.");
    expect(await app.add("wifi.md", "The network is called Osprey.")).toMatchObject({ status: "updated" });
    expect((await find("network Heron Osprey")).map(({ text }) => text)).toEqual(["The network is called Osprey."]);
    await remove("wifi.md");
    expect(await find("network Osprey")).toEqual([]);
  });

  it("adds the good files of a folder, and names the bad one with its cause", async () => {
    const folder = folderWith({
      "a.md": "Alpha.",
      "b.docx": "PK\u0003\u0004 not a document",
      "Отчёт.txt": "Звіт\0 готовий.",
    });
    const results = [];
    for await (const { result } of ingestPaths([folder], { collection: "team" }, app)) results.push(result);
    expect(results).toMatchObject([
      { document: "a.md", status: "added" },
      { document: "b.docx", status: "failed", error: { code: "corrupt" } },
      { document: "Отчёт.txt", status: "added" },
    ]);
  });

  it("keeps the old version when the new one can't be read", async () => {
    await app.add(
      "rota.xlsx",
      workbook({
        Rota: [
          ["Who", "Shifts"],
          ["Kim", 3],
        ],
      }),
    );
    expect(await app.add("rota.xlsx", "PK\u0003\u0004 cut off")).toMatchObject({ status: "failed" });
    expect(await rows("select shifts from rota")).toEqual([[3]]);
  });

  it("lets only one of two people take a name at the same moment", async () => {
    const add = (addedBy: string) => app.add("race.csv", `Who,N\n${addedBy},1`, { addedBy, ownOnly: true });
    const results = await Promise.all([add("kim"), add("lou")]);
    expect(results.map(({ error, status }) => error?.code ?? status).sort()).toEqual(["added", "forbidden"]);
  });
});

describe("adding tables", () => {
  it("makes each sheet a table, and answers about a cell with its value and not its formula", async () => {
    const file = workbook({
      Costs: [
        ["Item", "Cost"],
        ["Rent", 900],
        ["Power", { t: "n", v: 60, f: "SUM(10,50)" }],
      ],
      Misc: [
        ["Name", "Name", "", 2024],
        ["a", "b", "c", 1],
        ["d", "e", "f", 2],
        ["g", "h", "i", 3],
      ],
    });
    expect((await app.add("office.xlsx", file)).tables).toEqual(["office_costs", "office_misc"]);
    expect(await rows("select (select count(*) from office_costs), count(*) from office_misc")).toEqual([[2, 3]]);
    expect((await app.ask("What is the cost of power?")).outcome.text).toBe("Where Item is Power, Cost is 60. [1]");
  });

  it("makes a small table's rows searchable, and of a large one only its description", async () => {
    await app.add("vendors.csv", "Vendor,Remark\nPine,Delivers late on Fridays\nOak,Always punctual");
    expect((await find("late delivery"))[0].text).toContain("Vendor: Pine; Remark: Delivers late on Fridays");
    const log = Array.from({ length: 12_000 }, (_, i) => `sensor number ${i % 7},${i}`);
    expect(await app.add("telemetry.csv", `Device,Reading\n${log.join("\n")}`)).toMatchObject({ passages: 1 });
    expect((await find("telemetry"))[0].text).toContain("Reading: from 0 to 11999");
  });

  it("quotes a sheet of questions and answers as it would a document", async () => {
    await app.add(
      "faq.csv",
      "Question,Answer\nWhere are the spare keys?,The spare keys are at reception.\nWho feeds the fish?,Facilities.",
    );
    expect((await app.ask("Where are the spare keys?")).outcome.text).toContain("The spare keys are at reception.");
  });

  it("chooses the one table of many that a question is about", async () => {
    const towns = Array.from(
      { length: 40 },
      (_, i) => `Town${String.fromCharCode(97 + (i % 20), 98 + Math.floor(i / 20))}`,
    );
    await app.add(
      "rain.xlsx",
      workbook(
        Object.fromEntries(
          towns.map((town, i) => [
            town,
            [
              ["Station", "Rainfall"],
              ["Hill", i],
            ],
          ]),
        ),
      ),
    );
    const question = { text: `rainfall in ${towns[33]}`, history: [], audience: OPERATOR, origin: { surface: "test" } };
    const { tables } = await gatherTables(question, [], app);
    expect([tables.length, tables[0].title]).toEqual([4, towns[33]]);
    expect((await app.ask(`average rainfall in ${towns[33]}`)).outcome.text).toBe("Rainfall is 33. [1]");
  });
});

describe("a codebook", () => {
  const meanings = async (table: string) =>
    (await findTables(app.db, { audience: OPERATOR }, [table]))[0].columns.map(({ meaning }) => meaning);

  it("describes the tables beside it, whichever came first, until it is removed", async () => {
    await app.add("study/first.csv", "hh_inc,AGE\n1,2");
    await app.add(
      "study/README.md",
      "| Column | Type | Meaning |\n|-|-|-|\n| `hh_inc` | int | Household income |\n\n- age (years): Age at interview",
    );
    await app.add("study/raw/second.csv", "hh_inc,other\n1,2");
    expect([await meanings("first"), await meanings("second")]).toEqual([
      ["Household income", "Age at interview"],
      ["Household income", undefined],
    ]);
    await remove("study/README.md");
    expect(await meanings("first")).toEqual([undefined, undefined]);
  });

  it("gives labels to the codes that it lists", async () => {
    await app.add("trial/arms.csv", "sex,site,slot\n0,N,1\n1,S,2");
    await app.add(
      "trial/readme.md",
      "- sex: 0: MALE 1: FEMALE\n- site: Where (N = north, S = south)\n- slot: From 1:30 to 2:30",
    );
    const [{ columns }] = await findTables(app.db, { audience: OPERATOR }, ["arms"]);
    expect(columns.map(({ valueLabels }) => valueLabels)).toEqual([
      { 0: "MALE", 1: "FEMALE" },
      { N: "north", S: "south" },
      undefined,
    ]);
  });

  it("may be a table or a Stata script", async () => {
    await app.add("wave/w.csv", "q1,q2\n1,2");
    await app.add("wave/dictionary.csv", "Variable,Description\nq1,Trust in banks");
    await app.add("wave/clean.do", 'use w\nlabel variable q2 "Trust in courts"');
    expect(await meanings("w")).toEqual(["Trust in banks", "Trust in courts"]);
  });

  it("says nothing about another collection, another folder or another file", async () => {
    await app.add("pay/staff.csv", "band,x,y\n1,2,3");
    await app.add("pay/codebook.md", "- band: Who is to be let go", { collection: "board" });
    await app.add("elsewhere/README.md", "- band: Radio frequency");
    await app.add("pay/concerts-codebook.md", "- band: Who played");
    await app.add("pay/readme.md", "# rings.csv\n\n- band: Width of the ring");
    expect(await meanings("staff")).toEqual([undefined, undefined, undefined]);
  });
});

describe("kb sql", () => {
  const env = { KB_DATA_DIR: dataDir };

  it("prints columns and rows, through the process that has the tables open", async () => {
    await app.add("pets.csv", "Pet,Legs\nCat,4\nHen,2");
    const { status, lines } = await kb(["sql", "select pet, legs from pets order by 2", "--json"], { env });
    expect([status, lines]).toEqual([
      0,
      [
        {
          columns: ["pet", "legs"],
          rows: [
            ["Hen", 2],
            ["Cat", 4],
          ],
          capped: false,
        },
      ],
    ]);
  });

  it("fails with the guard's reason", async () => {
    expect(await kb(["sql", "delete from pets", "--json"], { env })).toMatchObject({
      status: 1,
      lines: [{ error: { code: "sql", message: "Only one SELECT can be run." } }],
    });
  });
});
