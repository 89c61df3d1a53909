import { join } from "node:path";
import { stringify } from "yaml";
import type { App } from "../../../src/app.ts";
import { type RunOptions, runSuite } from "../../../src/evals/runs/run-suite.ts";
import { readSuite } from "../../../src/evals/suites/suite.ts";
import { folderWith } from "../../support/folders.ts";

export const PERMIT = "The parking permit costs 40 euros a month.";
export const LAPTOPS = "When are laptops replaced?";
export const UNKNOWN = "Who won the chess tournament?";

/** The path of a suite, beside these other files. */
export function suiteFile(suite: object | string, files: Record<string, string | Uint8Array> = {}) {
  return join(
    folderWith({ ...files, "suite.yaml": typeof suite === "string" ? suite : stringify(suite) }),
    "suite.yaml",
  );
}

export async function run(app: App, suite: object, options: RunOptions = {}) {
  return runSuite(await readSuite(suiteFile(suite), app.notices), app, options);
}

export const resultsOf = ({ cases }, variant = "current") => cases.map(({ results }) => results[variant]);
