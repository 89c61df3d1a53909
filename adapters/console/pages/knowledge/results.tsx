import { explain } from "../../../../src/bot/explain.ts";
import type { SyncResult } from "../../../../src/ingest/sources/source.ts";
import { plural } from "../../../../src/text/clean.ts";
import type { Html, Tone } from "../../ui/html.ts";
import { Badge } from "../../ui/status.tsx";

const STATUSES: Record<SyncResult["status"], { label: string; tone: Tone }> = {
  added: { label: "Added", tone: "good" },
  updated: { label: "Updated", tone: "good" },
  unchanged: { label: "Unchanged", tone: "neutral" },
  removed: { label: "Removed", tone: "neutral" },
  skipped: { label: "Skipped", tone: "warning" },
  failed: { label: "Not added", tone: "bad" },
};

/** What became of one file, and why. */
export function Result({ result }: { result: SyncResult }): Html {
  const { document, status, passages, tables, warnings, error } = result;
  const contents = [passages > 0 && plural(passages, "passage"), tables.length > 0 && plural(tables.length, "table")];
  return (
    <li data-failed={status === "failed" || status === "skipped" ? "" : undefined}>
      <strong>{document}</strong>
      <Badge tone={STATUSES[status].tone}>{STATUSES[status].label}</Badge>
      <p>{error ? explain(error) : contents.filter(Boolean).join(", ")}</p>
      {warnings.map((warning) => (
        <p>{warning}</p>
      ))}
    </li>
  );
}

/** Such as "2 documents added, 1 document not added", with the first reason. */
export function summaryOf(results: SyncResult[]): { message: string; tone: Tone } {
  const counts = Object.entries(STATUSES).flatMap(([status, { label }]) => {
    const { length } = results.filter((result) => result.status === status);
    return length > 0 ? `${plural(length, "document")} ${label.toLowerCase()}` : [];
  });
  const [error] = results.flatMap((result) => result.error ?? []);
  const message = [`${counts.join(", ") || "Nothing changed"}.`, error && explain(error)].filter(Boolean).join(" ");
  return { message, tone: error ? "warning" : "good" };
}
