import { requireRole } from "../access/roles.ts";
import { KbError } from "../errors.ts";
import { requestEmbedding } from "../ingest/embedding-job.ts";
import { ingest } from "../ingest/ingest.ts";
import { sha256 } from "../runtime/sha256.ts";
import { oneLine, plural, truncate } from "../text/clean.ts";
import { destination } from "./audiences.ts";
import type { Card } from "./cards/card.ts";
import { ingestCard } from "./cards/ingest-card.ts";
import type { Context } from "./context.ts";
import type { ChatMessage, SaveEvent } from "./events.ts";
import { conversationKey } from "./keys.ts";
import { useAllowance } from "./limits.ts";

const TITLE_LENGTH = 60;

/** Stores a thread as a document that cites back to it. Saving it again brings that document up to date. */
export async function saveThread({ message }: SaveEvent, context: Context): Promise<Card> {
  const { app, platform, role, person } = context;
  requireRole(role, "member", "save threads");
  // The bot's own answers are left out, or it would come to cite itself.
  const others = (await platform.readThread(message)).filter(({ author }) => author !== "this-bot");
  // A platform may withhold the text of every message but the chosen one.
  const thread = others.map((said) => (said.id === message.id ? message : said));
  const readable = thread.filter(({ text }) => text);
  const [first] = readable;
  if (!first) throw new KbError("no-text", "There is no text from people in that thread.");

  const collection = await destination(context, undefined);
  await useAllowance(context, "file");
  const title = truncate(oneLine(first.text.replace(/[/\\]/g, " ")), TITLE_LENGTH);
  const file = {
    name: `${title} (thread ${sha256(conversationKey(platform, message)).slice(0, 6)}).txt`,
    url: await platform.permalink(first),
    modified: new Date(readable.at(-1)?.at ?? first.at),
    load: async () => Buffer.from(await transcript(readable, context)),
  };
  const result = await ingest(file, { collection: collection.name, addedBy: person }, app);
  await requestEmbedding(app.jobs);
  const unread = thread.length - readable.length;
  const warnings = unread > 0 ? [`${plural(unread, "message")} had no text that I may read.`] : [];
  return ingestCard([{ ...result, warnings: [...result.warnings, ...warnings] }], collection);
}

async function transcript(messages: ChatMessage[], { platform }: Context): Promise<string> {
  const paragraphs: string[] = [];
  for (const { user, channel, text } of messages) {
    const speaker = await platform.person(user, channel);
    paragraphs.push(speaker ? `${speaker.name}: ${text}` : text);
  }
  return paragraphs.join("\n\n");
}
