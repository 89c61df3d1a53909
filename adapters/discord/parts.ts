// Cards as Discord's messages.
import { MessageFlags, type RESTPostAPIChannelMessageJSONBody, type RequestData } from "discord.js";
import type { Button, Card } from "../../src/bot/cards/card.ts";
import { paginate } from "../../src/bot/cards/paginate.ts";
import { sha256 } from "../../src/runtime/sha256.ts";
import { renderChart } from "../../src/tables/chart.ts";
import { oneLine, truncate } from "../../src/text/clean.ts";
import { buttonRows } from "./forms.ts";
import { escapeText, toMarkup, ZERO_WIDTH_SPACE } from "./markup.ts";

export interface DiscordPart {
  content: string;
  pings: string[];
  buttons: Button[];
  chart?: { png: Uint8Array; title: string } | undefined;
}

// Discord's limits for a message's content, and for the description of an image.
const MESSAGE_CHARACTERS = 2_000;
const DESCRIPTION_CHARACTERS = 1_024;
const FOOTER_CHARACTERS = 300;
const CHART_FILE = "chart.png";

// Unicode's invisible operators. Sixteen of them spell 32 bits, which tells the replies of one channel apart.
const MARK_DIGITS = ["\u2061", "\u2062", "\u2063", "\u2064"];
const MARK_LENGTH = 16;

export async function toParts({ body, footer, buttons = [], chart, pings = [] }: Card): Promise<DiscordPart[]> {
  const smallPrint = footer ? `\n-# ${escapeText(truncate(oneLine(footer), FOOTER_CHARACTERS))}` : "";
  const room = MESSAGE_CHARACTERS - MARK_LENGTH - smallPrint.length;
  const pages = paginate(body, room, (page) => toMarkup(page).length).map(toMarkup);
  // Discord refuses a message with nothing in it.
  const contents = pages.filter((page) => page.trim());
  const last = `${contents.pop() ?? ZERO_WIDTH_SPACE}${smallPrint}`;
  const drawn = chart && { png: await renderChart(chart), title: chart.title };
  return [
    ...contents.map((content) => ({ content, pings, buttons: [] })),
    { content: last, pings, buttons, chart: drawn },
  ];
}

/** What ends each message of a reply, unseen. A message has no field for it, and Discord soon forgets a nonce. */
export function markOf(replyId: string): string {
  const hash = [...sha256(replyId).slice(0, MARK_LENGTH)];
  return hash.map((digit) => MARK_DIGITS[Number.parseInt(digit, 16) % MARK_DIGITS.length]).join("");
}

/** For posting and for editing alike: it names every field, so that nothing of an earlier version stays. */
export function toRequest(part: DiscordPart, more: RESTPostAPIChannelMessageJSONBody = {}): RequestData {
  const { content, pings, buttons, chart } = part;
  const description = chart && truncate(chart.title, DESCRIPTION_CHARACTERS);
  const body: RESTPostAPIChannelMessageJSONBody = {
    content,
    allowed_mentions: { parse: [], users: [...new Set(pings)], replied_user: false },
    components: buttonRows(buttons),
    attachments: chart ? [{ id: "0", filename: CHART_FILE, description }] : [],
    ...more,
    flags: MessageFlags.SuppressEmbeds | (more.flags ?? 0),
  };
  return { body, files: chart ? [{ name: CHART_FILE, data: chart.png, contentType: "image/png" }] : [] };
}
