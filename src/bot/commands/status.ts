import { setUp } from "../../answer/variants/set-up.ts";
import type { App } from "../../app.ts";
import { listDocuments } from "../../ingest/documents.ts";
import { countUnembedded } from "../../ingest/embed.ts";
import { plural } from "../../text/clean.ts";
import { privateAudience } from "../audiences.ts";
import { isOverBudget, spentToday } from "../budget.ts";
import { bold, type Inline, lines } from "../cards/card.ts";
import { waitingEvents } from "../inbox/inbox.ts";
import type { Command } from "./command.ts";

export const statusCommand: Command = {
  name: "status",
  description: "Show what I know here, and how I answer",
  options: [],
  role: "guest",
  async run(_event, context) {
    const { app, role } = context;
    const documents = await listDocuments(app.db, privateAudience(context));
    const passages = documents.reduce((sum, document) => sum + document.passages, 0);
    const tables = documents.reduce((sum, document) => sum + document.tables.length, 0);
    const { models, tuning } = await setUp(app);
    const rows: Inline[][] = [
      [
        bold("Knowledge: "),
        `${plural(documents.length, "document")}, ${plural(passages, "passage")}, ${plural(tables, "table")}`,
      ],
      [bold("Answers: "), await answering({ ...app, models: { ...app.models, ...models } })],
      [bold("Search: "), models.embedder && tuning.vectors ? "by keyword and by meaning" : "by keyword"],
      [bold("Your role: "), role],
    ];
    return { body: [lines(...rows, ...(role === "admin" ? await operations(app) : []))] };
  },
};

async function answering(app: App): Promise<string> {
  if (!app.models.llm) return "quoted from the sources (no language model is set up)";
  if (await isOverBudget(app)) return "quoted from the sources (today's model budget is used up)";
  return `written by ${app.models.llm.id}, and checked against the sources`;
}

/** Figures for the whole installation, and so for admins only. */
async function operations({ db, config, models }: App): Promise<Inline[][]> {
  const { dailyTokens } = config.limits;
  const { tokens } = await spentToday(db);
  const unembedded = models.embedder ? await countUnembedded(db, models.embedder.id) : 0;
  return [
    [
      bold("Model use today: "),
      `${plural(tokens, "token")}${dailyTokens > 0 ? ` of ${dailyTokens.toLocaleString("en")}` : ""}`,
    ],
    [
      bold("Waiting: "),
      `${plural((await waitingEvents(db)).files, "upload")} to read, ${plural(unembedded, "passage")} to embed`,
    ],
  ];
}
