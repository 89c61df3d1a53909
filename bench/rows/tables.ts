// How long large and many tables take from `kb ingest` to an answer, through the built command, on the embedded store.
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as xlsx from "xlsx";
import { startKb } from "../../test/support/kb.ts";
import { runProgram, watchMemory } from "../kit/measure.ts";
import { count, duration, type Row } from "../row.ts";

const REGIONS = ["North", "South", "East", "West"];
const ROWS_A_WRITE = 10_000;

async function kb(dataDir: string, args: string[], expected = ""): Promise<string> {
  const started = performance.now();
  const { child, output, exited } = startKb([...args, "--json"], { env: { KB_DATA_DIR: dataDir } });
  const megabytes = Math.max(...(await watchMemory(child.pid, () => exited)));
  if ((await exited) !== 0 || !output.stdout.includes(expected)) {
    throw new Error(`kb ${args[0]} gave ${output.stdout.slice(0, 500)}`);
  }
  return `kb ${args[0]}: ${duration(performance.now() - started)}, ${count(megabytes)} MB`;
}

/** Writes a CSV of 10 columns, and gives the sum of its units. */
function writeOrders(file: string, size: number): number {
  writeFileSync(file, "id,date,region,product,customer,units,price,discount,paid,note\n");
  let units = 0;
  for (let start = 0; start < size; start += ROWS_A_WRITE) {
    const rows = Array.from({ length: Math.min(ROWS_A_WRITE, size - start) }, (_, offset) => {
      const i = start + offset;
      const date = new Date(Date.UTC(2020, 0, 1 + (i % 1_800))).toISOString().slice(0, 10);
      const names = [REGIONS[i % 4], `Product ${i % 200}`, `Customer ${(i * 7_919) % 50_021}`];
      const figures = [1 + (i % 17), ((i * 37) % 99_991) / 100, (i % 30) / 100];
      units += 1 + (i % 17);
      return `${[i, date, ...names, ...figures, i % 3 > 0, `ref ${i.toString(36)}`]}\n`;
    });
    appendFileSync(file, rows.join(""));
  }
  return units;
}

export const tables: Row = async function* (bench) {
  const [orders, workbook] = [join(bench.folder(), "orders.csv"), join(bench.folder(), "orders.xlsx")];
  // Creating the two databases is paid once, whatever the size of the file, so it is left out.
  const started = bench.folder();
  writeOrders(join(started, "first.csv"), 10);
  await kb(started, ["ingest", join(started, "first.csv")]);

  for (const size of [bench.scaled(1_000_000), bench.scaled(100_000)]) {
    const dataDir = bench.folder(started);
    const units = writeOrders(orders, size);
    const costs = [
      await kb(dataDir, ["ingest", orders]),
      await kb(dataDir, ["sql", "select count(*), sum(units) from orders"], `[[${size},${units}]]`),
      `reading alone: ${await runProgram("read-table", orders)}`,
    ];
    yield { work: `a CSV of ${count(size)} rows by 10 columns`, measured: costs.join("; ") };
  }
  writeFileSync(workbook, xlsx.write(xlsx.read(readFileSync(orders)), { type: "buffer", compression: true }));
  yield { work: "the same as xlsx", measured: `reading alone: ${await runProgram("read-table", workbook)}` };

  const [dataDir, shops, size] = [bench.folder(started), bench.folder(), bench.scaled(500)];
  for (let shop = 1_001; shop <= 1_000 + size; shop++) {
    writeFileSync(join(shops, `shop-${shop}.csv`), `Product,Takings\nTea,${shop}\nCoffee,${shop * 2}\n`);
  }
  const costs = [
    await kb(dataDir, ["ingest", shops]),
    await kb(dataDir, ["ask", "total takings of shop 1001"], "3,003"),
  ];
  yield { work: `${size} small CSV files`, measured: costs.join("; ") };
};
