import { type Overview, overview } from "../ingest/overview.ts";
import { plural } from "../text/clean.ts";
import { personalAudience } from "./audiences.ts";
import { bold, type Card, lines, type Paragraph, text } from "./cards/card.ts";
import { helpCard } from "./commands/commands.ts";
import type { Context } from "./context.ts";

/** The bot's own page: what it knows that this person may see, and how to ask. */
export async function homeCard(context: Context): Promise<Card> {
  const known = await overview(context.app.db, personalAudience(context));
  return { body: [text(bold("What I know")), knowledge(known), text(bold("How to ask")), ...helpCard(context).body] };
}

function knowledge({ documents, main, tables, tableCount }: Overview): Paragraph {
  if (documents === 0) return text("Nothing yet. Team members can add files with /kb ingest.");
  const about = (name: string, details: string[]): string[] => [
    [`• ${name}`, details.join(", ")].filter(Boolean).join(": "),
  ];
  return lines(
    [`${plural(documents, "document")}${tableCount > 0 ? ` with ${plural(tableCount, "table")}` : ""}, among them:`],
    ...main.map(({ name, topics }) => about(name, topics)),
    ...tables.map(({ document, rows, columns }) => about(`${document} (${plural(rows, "row")})`, columns)),
  );
}
