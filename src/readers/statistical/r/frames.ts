import { checkLimit } from "../../limits.ts";
import type { Dataset, Variable } from "../variables.ts";
import { NA_INTEGER } from "./input.ts";
import { attribute, inherits, namesOf, numbers, type RObject, type RVector, strings } from "./objects.ts";
import { valuesOf } from "./vectors.ts";

const isFrame = (object: RObject): object is RObject & { type: "list" } =>
  object.type === "list" && (inherits(object, "data.frame") || attribute(object, "row.names") !== undefined);

const dimensionsOf = (object: RObject): number[] => numbers(attribute(object, "dim"));

function dimensionNames(object: RObject): string[][] {
  const names = attribute(object, "dimnames");
  return names?.type === "list" ? names.values.map(strings) : [];
}

/** A data frame, a matrix or a table of counts as a data set. `file` is for refusals. */
export function datasetOf(file: string, object: RObject): Dataset | undefined {
  const notes = ["label", "comment"].flatMap((name) => strings(attribute(object, name)));
  if (isFrame(object)) {
    const rowNames = attribute(object, "row.names");
    const rowCount = countRows(rowNames, object.values[0]);
    checkLimit(file, "rows", rowCount);
    const variables = [...labelColumn(strings(rowNames)), ...frameColumns(file, "", object, rowCount)];
    return { rowCount, variables, notes };
  }
  const dimensions = dimensionsOf(object);
  if (!("values" in object) || dimensions.length === 0) return undefined;
  if (dimensions.some((size) => !Number.isInteger(size) || size < 0))
    throw new Error("an array has an impossible size");
  if (dimensions.length !== 2 || inherits(object, "table")) return { ...longForm(object, dimensions), notes };
  const [rowCount = 0] = dimensions;
  return {
    rowCount,
    variables: [...labelColumn(dimensionNames(object)[0] ?? []), ...columns(file, "", object, rowCount)],
    notes,
  };
}

function countRows(rowNames: RObject | undefined, firstColumn: RObject | undefined): number {
  // Rows that are merely numbered are stored as NA and the count.
  if (rowNames?.type === "integer" && rowNames.values.at(0) === NA_INTEGER) return Math.abs(rowNames.values.at(1) ?? 0);
  const counted = rowNames ?? firstColumn;
  return counted && "values" in counted ? counted.values.length : 0;
}

/** Row names are data when they are names, as the cars of mtcars are, and not when they are left-over row numbers. */
function labelColumn(names: string[]): Variable[] {
  const numbered =
    names.every((name) => /^\d+(\.\d+)?$/.test(name)) && !names.every((name) => /^(1[89]|20)\d\d$/.test(name));
  return numbered || names.length === 0 ? [] : [{ name: "row name", type: "text", at: (row) => names[row] ?? null }];
}

function frameColumns(file: string, prefix: string, frame: RObject & { type: "list" }, rowCount: number): Variable[] {
  const names = namesOf(frame);
  // Where the packages foreign and readstata13 put the labels.
  const labelled = attribute(frame, "variable.labels") ?? attribute(frame, "var.labels");
  const [labels, labelNames] = [strings(labelled), namesOf(labelled)];
  return frame.values.flatMap((column, i) => {
    const label =
      labelNames.length > 0
        ? labels[labelNames.indexOf(names[i] ?? "")]
        : labels.length === names.length
          ? labels[i]
          : undefined;
    return columns(file, `${prefix}${names[i] ?? ""}`, column, rowCount).map((variable) => ({
      ...variable,
      label: variable.label ?? label,
    }));
  });
}

/** A column may itself be a data frame or a matrix. */
function columns(file: string, name: string, column: RObject, rowCount: number): Variable[] {
  if (isFrame(column)) return frameColumns(file, `${name}.`, column, rowCount);
  if (!("values" in column))
    return [
      {
        name,
        type: "text",
        at: () => null,
        remark: "the values are of a kind that only R can read, and were left blank",
      },
    ];
  const { length, ...values } = valuesOf(column);
  const [, ...across] = dimensionsOf(column);
  const width = across.reduce((product, size) => product * size, 1);
  checkLimit(file, "columns", width);
  if (length !== rowCount * width) throw new Error(`column ${name} has ${length} values for ${rowCount} rows`);
  if (width === 1 && name) return [{ name, ...values }];
  const names = dimensionNames(column)[1] ?? [];
  return Array.from({ length: width }, (_, c) => ({
    ...values,
    name: name ? `${name}.${names[c] ?? c + 1}` : (names[c] ?? `V${c + 1}`),
    at: (row) => values.at(c * rowCount + row),
  }));
}

/** One row a cell, as R's `as.data.frame` gives a table of counts. */
function longForm(array: RVector, dimensions: number[]): Omit<Dataset, "notes"> {
  const { length, ...values } = valuesOf(array);
  const [names, levels] = [namesOf(attribute(array, "dimnames")), dimensionNames(array)];
  let stride = 1;
  const variables = dimensions.map((size, d): Variable => {
    const step = stride;
    stride *= size;
    const index = (row: number): number => Math.floor(row / step) % size;
    return {
      name: names[d] || `Var${d + 1}`,
      type: "text",
      at: (row) => levels[d]?.[index(row)] ?? String(index(row) + 1),
    };
  });
  if (stride !== length) throw new Error("an array's size doesn't match its values");
  return {
    rowCount: length,
    variables: [...variables, { name: inherits(array, "table") ? "Freq" : "value", ...values }],
  };
}
