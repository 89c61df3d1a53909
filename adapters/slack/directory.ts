import type { webApi } from "@slack/bolt";
import type { Attachment, MessageRef } from "../../src/bot/events.ts";
import type { Directory } from "../../src/bot/platform.ts";
import { KbError } from "../../src/errors.ts";
import { explainRefusal, type Identity, type SlackClient, slackError } from "./api.ts";
import { type SlackMessage, toChatMessage } from "./messages.ts";
import type { People } from "./people.ts";

export type PostedMessage = SlackMessage & { blocks?: { block_id?: string }[] };

const PAGE = 200;
const DOWNLOAD_TIMEOUT_MS = 300_000;

export async function threadOf(client: SlackClient, { channel, thread, id }: MessageRef): Promise<PostedMessage[]> {
  // Every page begins with the thread's first message.
  const messages = new Map<string | undefined, PostedMessage>();
  try {
    for await (const page of client.paginate("conversations.replies", { channel, ts: thread ?? id, limit: PAGE })) {
      for (const message of (page as webApi.ConversationsRepliesResponse).messages ?? [])
        messages.set(message.ts, message);
    }
  } catch (error) {
    explainRefusal("read that thread")(error);
  }
  return [...messages.values()];
}

/** A channel's latest messages, oldest first. */
export async function latestIn(client: SlackClient, channel: string): Promise<PostedMessage[]> {
  const { messages = [] } = await client.conversations
    .history({ channel, limit: PAGE })
    .catch(explainRefusal("read that channel"));
  return messages.toReversed();
}

export function slackDirectory(client: SlackClient, identity: () => Identity, people: People): Directory {
  return {
    person: people.person,
    member: people.member,
    async ownerOf(token) {
      const owner = await client.openid.connect.userInfo({ token }).catch((error) => {
        if (!slackError(error)) throw error;
      });
      return owner?.["https://slack.com/team_id"] === identity().teamId
        ? owner["https://slack.com/user_id"]
        : undefined;
    },
    room: people.room,
    channelName: async (channel) => (await client.conversations.info({ channel })).channel?.name,
    canRead: people.canRead,
    expire: people.expire,
    async readThread(message) {
      const { userId, botId } = identity();
      return (await threadOf(client, message)).map((said) => ({
        ...toChatMessage(said, message.channel, userId),
        author: said.bot_id === botId ? "this-bot" : said.bot_id ? "other-bot" : "person",
      }));
    },
    async permalink({ channel, id }) {
      const { permalink = "" } = await client.chat
        .getPermalink({ channel, message_ts: id })
        .catch(explainRefusal("link to that thread"));
      return permalink;
    },
    download: (file) => download(client, file),
  };
}

async function download(client: SlackClient, { id, name, url: given }: Attachment): Promise<Uint8Array> {
  const url = given ?? (await client.files.info({ file: id }).catch(explainRefusal(`fetch ${name}`))).file?.url_private;
  // A file in Google Drive or the like has that service's address, which must never be sent the bot's token.
  if (!url || !isSlacks(new URL(url), client)) {
    throw new KbError("unsupported", `${name} is kept outside Slack. Download it, and attach the file itself.`);
  }
  const response = await fetch(url, {
    headers: { authorization: `Bearer ${client.token}` },
    signal: AbortSignal.timeout(DOWNLOAD_TIMEOUT_MS),
  }).catch(() => undefined);
  if (!response?.ok) throw new KbError("fetch", `Slack did not hand over ${name}. Attach it again.`);
  // Without the scope, Slack sends its sign-in page with status 200. A real HTML file comes as a download.
  if (response.headers.get("content-type")?.startsWith("text/html") && !response.headers.has("content-disposition")) {
    throw new KbError(
      "forbidden",
      `Slack would not let me read ${name}. An admin can check my files:read scope with kb doctor.`,
    );
  }
  return new Uint8Array(await response.arrayBuffer());
}

function isSlacks(url: URL, client: SlackClient): boolean {
  return (
    url.origin === new URL(client.slackApiUrl).origin ||
    (url.protocol === "https:" && /\.slack(-gov)?\.com$/.test(url.hostname))
  );
}
