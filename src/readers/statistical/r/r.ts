import { KbError } from "../../../errors.ts";
import { checkLimit } from "../../limits.ts";
import type { Reading, SourceFile } from "../../reading.ts";
import { named, quoted, within } from "../../remarks.ts";
import { tidy } from "../../spreadsheets/cells/text.ts";
import { withStrings } from "../strings.ts";
import { type Dataset, toTable } from "../variables.ts";
import { decompress } from "./decompress.ts";
import { datasetOf } from "./frames.ts";
import { namesOf, type RObject } from "./objects.ts";
import { unserialize } from "./unserialize.ts";

/** A workspace is a list of named objects after this line. An .rds file is one object, with no such line. */
const WORKSPACE = /^RD[XAB][23]\r?\n/;
/** How deep in lists a table is looked for. */
const MAX_DEPTH = 3;

export async function readR(file: SourceFile): Promise<Reading> {
  const bytes = await decompress(file);
  const [opening = ""] = WORKSPACE.exec(Buffer.from(bytes.subarray(0, 6)).toString("latin1")) ?? [];
  return withStrings((decode) => {
    const root = unserialize(bytes.subarray(opening.length), decode);
    const others: string[] = [];
    const datasets = findDatasets(file.name, root, [], others);
    if (datasets.length === 0) {
      throw new KbError(
        "no-table",
        `${file.name} holds no data frame or matrix. Save the data as a data frame and add that.`,
      );
    }
    checkLimit(file.name, "tables", datasets.length);
    const built = datasets.map((dataset) => toTable(file.name, dataset));
    const warnings = built.flatMap(({ table, warnings }) =>
      within(built.length > 1 ? table.title : undefined, warnings),
    );
    if (others.length > 0)
      warnings.push(`Only data frames and matrices are read, and not ${named("object", others.map(quoted))}.`);
    return { sections: [], tables: built.map(({ table }) => table), warnings };
  });
}

/** The names of objects that hold no table are added to `others`. */
function findDatasets(file: string, object: RObject, path: string[], others: string[]): Dataset[] {
  const title = tidy(path.join(" ")) ?? "";
  const dataset = datasetOf(file, object);
  if (dataset?.variables.length) return [{ ...dataset, ...(title && { title }) }];
  const inner: string[] = [];
  const names = object.type === "pairlist" ? object.tags : namesOf(object);
  const members =
    (object.type === "list" || object.type === "pairlist") && path.length < MAX_DEPTH ? object.values : [];
  const found = members.flatMap((member, i) => findDatasets(file, member, [...path, names[i] || String(i + 1)], inner));
  // R keeps the state of its random numbers in the workspace.
  for (const name of found.length > 0 ? inner : [title]) if (name !== ".Random.seed") others.push(name);
  return found;
}
