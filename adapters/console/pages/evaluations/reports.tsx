import { z } from "zod";
import { FORMAT_NAMES, type ReportFormat } from "../../../../src/evals/reports/formats.ts";
import { LinkButton } from "../../ui/button.tsx";
import type { Html } from "../../ui/html.ts";

const LABELS: Record<ReportFormat, string> = {
  pdf: "PDF",
  markdown: "Markdown",
  csv: "CSV",
  json: "JSON",
  junit: "JUnit",
};

export const formatSchema = z.object({ format: z.enum(FORMAT_NAMES) });

export function Downloads({ pathTo, except }: { pathTo(format: string): string; except?: ReportFormat }): Html {
  return (
    <>
      {Object.entries(LABELS)
        .filter(([format]) => format !== except)
        .map(([format, label]) => (
          <LinkButton small icon="download" href={pathTo(format)} download="">
            {label}
          </LinkButton>
        ))}
    </>
  );
}
