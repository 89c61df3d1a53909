import { type APIMessage, type Client, Routes } from "discord.js";
import { ignoring, Refusal } from "./api.ts";

// The most that Discord gives in one call.
export const PAGE = 100;
const MOST_MESSAGES = 1_000;

/** A channel's latest messages, oldest first, as far back as the one with the id `since`. None if it doesn't exist. */
export async function history(
  { rest }: Client,
  channel: string,
  since = "0",
  most = MOST_MESSAGES,
): Promise<APIMessage[]> {
  const newestFirst: APIMessage[] = [];
  while (newestFirst.length < most) {
    const before = newestFirst.at(-1)?.id;
    const query = new URLSearchParams({ limit: String(PAGE), ...(before && { before }) });
    const request = rest.get(Routes.channelMessages(channel), { query }) as Promise<APIMessage[]>;
    const page = (await request.catch(ignoring(Refusal.UnknownChannel))) ?? [];
    const wanted = page.filter(({ id }) => BigInt(id) > BigInt(since));
    newestFirst.push(...wanted);
    if (wanted.length < PAGE) break;
  }
  return newestFirst.reverse();
}

export function fetchMessage({ rest }: Client, channel: string, id: string): Promise<APIMessage | undefined> {
  return (rest.get(Routes.channelMessage(channel, id)) as Promise<APIMessage>).catch(ignoring(Refusal.UnknownMessage));
}
