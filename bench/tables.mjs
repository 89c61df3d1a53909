// How long large and many tables take from `kb ingest` to an answer, through the built command, on the embedded store.
//   npm run build && node bench/tables.mjs
// It needs a POSIX shell and `ps`. Memory is the peak of all the command's processes together.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const KB = fileURLToPath(new URL("../dist/adapters/cli/main.js", import.meta.url));
const REGIONS = ["North", "South", "East", "West"];
const scratch = mkdtempSync(join(tmpdir(), "footnote-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

function megabytesUnder(root) {
  const listing = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" });
  const processes = listing
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
  const under = (parent) =>
    processes.reduce((sum, [pid, ppid, rss]) => (ppid === parent ? sum + rss + under(pid) : sum), 0);
  return Math.round(under(root) / 1024);
}

async function kb(dataDir, ...args) {
  const env = {
    PATH: process.env.PATH,
    HOME: process.env.HOME,
    KB_DATA_DIR: dataDir,
    KB_EMBEDDINGS: "none",
    KB_RERANKER: "none",
  };
  const started = performance.now();
  const shell = spawn("sh", ["-c", '"$@" && times', "sh", process.execPath, KB, ...args, "--json"], {
    env,
    cwd: scratch,
  });
  let [output, megabytes] = ["", 0];
  shell.stdout.on("data", (chunk) => (output += chunk));
  shell.stderr.resume();
  const sampler = setInterval(() => (megabytes = Math.max(megabytes, megabytesUnder(shell.pid))), 250);
  const [status] = await once(shell, "close").finally(() => clearInterval(sampler));
  if (status !== 0) throw new Error(`kb ${args[0]} failed: ${output.slice(0, 500)}`);
  const lines = output.trim().split("\n");
  const cpu = [...lines.at(-1).matchAll(/(\d+)m([\d.]+)s/g)].reduce((sum, [, m, s]) => sum + m * 60 + Number(s), 0);
  const cost = { seconds: +((performance.now() - started) / 1000).toFixed(1), cpuSeconds: +cpu.toFixed(1), megabytes };
  return { result: JSON.parse(lines[0]), cost };
}

/** Writes a CSV of 10 columns, and gives the sum of its units. */
function writeOrders(file, count) {
  writeFileSync(file, "id,date,region,product,customer,units,price,discount,paid,note\n");
  let units = 0;
  for (let start = 0; start < count; start += 10_000) {
    const rows = Array.from({ length: Math.min(10_000, count - start) }, (_, offset) => {
      const i = start + offset;
      const date = new Date(Date.UTC(2020, 0, 1 + (i % 1_800))).toISOString().slice(0, 10);
      units += 1 + (i % 17);
      return `${i},${date},${REGIONS[i % 4]},Product ${i % 200},Customer ${(i * 7_919) % 50_021},${1 + (i % 17)},${((i * 37) % 99_991) / 100},${(i % 30) / 100},${i % 3 > 0},ref ${i.toString(36)}\n`;
    });
    appendFileSync(file, rows.join(""));
  }
  return units;
}

// Creating the two databases is paid once, whatever the size of the file, so it is left out.
const started = join(scratch, "started");
writeOrders(join(scratch, "first.csv"), 10);
await kb(started, "ingest", "first.csv");

function dataFolder(name) {
  cpSync(started, join(scratch, name), { recursive: true });
  return join(scratch, name);
}

for (const rows of [100_000, 1_000_000]) {
  const dataDir = dataFolder(`rows-${rows}`);
  const units = writeOrders(join(scratch, "orders.csv"), rows);
  const ingest = await kb(dataDir, "ingest", "orders.csv");
  const query = await kb(dataDir, "sql", "select count(*), sum(units) from orders");
  if (`${query.result.rows}` !== `${rows},${units}`) throw new Error(`Wrong result: ${query.result.rows}`);
  console.log(JSON.stringify({ rows, ingest: ingest.cost, query: query.cost }));
}

const dataDir = dataFolder("tables-500");
mkdirSync(join(scratch, "shops"));
for (let shop = 1_001; shop <= 1_500; shop++) {
  writeFileSync(join(scratch, "shops", `shop-${shop}.csv`), `Product,Takings\nTea,${shop}\nCoffee,${shop * 2}\n`);
}
const ingest = await kb(dataDir, "ingest", "shops");
const ask = await kb(dataDir, "ask", "total takings of shop 1337");
if (!ask.result.text.includes("4,011")) throw new Error(`Wrong answer: ${ask.result.text}`);
console.log(JSON.stringify({ tables: 500, ingest: ingest.cost, ask: ask.cost, answerMs: ask.result.ms }));
