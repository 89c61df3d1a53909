import { KbError, messageOf } from "../../../src/errors.ts";
import { formatOfFile, type ReportFormat } from "../../../src/evals/reports/formats.ts";
import type { Outline } from "../../../src/evals/reports/outline.ts";
import type { Report } from "../../../src/evals/reports/report.ts";
import { writeAtomically } from "../../../src/runtime/write-atomically.ts";
import type { Terminal } from "../terminal.ts";
import { showOutline } from "./show-outline.ts";

export interface Output {
  format?: "table" | ReportFormat;
  output?: string[];
}

export interface Reportable {
  data: object;
  outline(mostCases: number): Outline;
  report(format: ReportFormat): Promise<Report>;
}

const CASES_ON_SCREEN = 10;

/** For before the work, which may be long. */
export function checkOutput({ format }: Output): void {
  if (format === "pdf" && process.stdout.isTTY)
    throw new KbError("usage", "A PDF can't be shown here. Use --output report.pdf.");
}

export async function present(
  subject: Reportable,
  { format = "table", output = [] }: Output,
  terminal: Terminal,
): Promise<void> {
  terminal.wait();
  if (format === "table") terminal.print(subject.data, () => showOutline(subject.outline(CASES_ON_SCREEN)));
  else process.stdout.write((await subject.report(format)).body);
  for (const path of output) {
    const { body } = await subject.report(formatOfFile(path) ?? "json");
    await writeAtomically(path, body).then(
      () => terminal.say(`Wrote ${path}.`),
      (error) => terminal.fail(new KbError("unreadable", `${path} can't be written: ${messageOf(error)}`)),
    );
  }
}
