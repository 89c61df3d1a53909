import { setTimeout as sleep } from "node:timers/promises";
import type { Chart } from "../../src/answer/outcome.ts";
import { notice } from "../../src/bot/cards/card.ts";
import type { MessageRef, Recipient } from "../../src/bot/events.ts";
import type { Messenger, PartKey, Posted } from "../../src/bot/platform.ts";
import { explainRefusal, type Identity, ignoring, type SlackClient, slackError } from "./api.ts";
import { type SlackPart, toParts } from "./blocks.ts";
import { latestIn, type PostedMessage, threadOf } from "./directory.ts";

const BUSY = "eyes";
const QUIET = { unfurl_links: false, unfurl_media: false, mrkdwn: false, parse: "none" } as const;
const RESPONSE_TIMEOUT_MS = 10_000;

const pictureName = (ts: string): string => `chart-${ts}.png`;

/** A block's id comes back in a thread's history, which is how a reply is found again. */
function marked({ blocks: [first, ...rest], ...others }: SlackPart, { replyId, part }: PartKey): SlackPart {
  return { ...others, blocks: first ? [{ ...first, block_id: `${replyId}/${part}` }, ...rest] : [] };
}

/** Slack's chart block is not offered everywhere, and an answer is better without its chart than not at all. */
async function withOrWithoutChart<Result>(
  { text, blocks }: SlackPart,
  send: (part: Omit<SlackPart, "picture">) => Promise<Result>,
): Promise<Result> {
  const plain = blocks.filter(({ type }) => type !== "data_visualization");
  return send({ text, blocks }).catch((error) => {
    if (slackError(error) !== "invalid_blocks" || plain.length === blocks.length) throw error;
    return send({ text, blocks: plain });
  });
}

export function slackMessenger(client: SlackClient, identity: () => Identity): Messenger<SlackPart> {
  async function postIn(channel: string, thread: string | undefined, part: SlackPart): Promise<Posted> {
    const posted = await withOrWithoutChart(part, (sent) =>
      client.chat.postMessage({ channel, thread_ts: thread, ...sent, ...QUIET }),
    );
    const message = { channel: posted.channel ?? channel, thread, id: posted.ts ?? "" };
    // The rows are in the message, so a picture that fails is no reason to post that again.
    if (part.picture) await upload(part.picture, message).catch(() => {});
    return { ...message, hasPicture: Boolean(part.picture) };
  }

  async function upload(chart: Chart, { channel, thread, id }: MessageRef): Promise<void> {
    const { renderChart } = await import("../../src/tables/chart.ts");
    const file = Buffer.from(await renderChart(chart));
    await client.filesUploadV2({
      channel_id: channel,
      thread_ts: thread ?? id,
      file,
      filename: pictureName(id),
      title: chart.title,
    });
  }

  function picturesOf(id: string, thread: PostedMessage[]): string[] {
    const files = thread.filter(({ user }) => user === identity().userId).flatMap(({ files = [] }) => files);
    return files.filter(({ name }) => name === pictureName(id)).map((file) => file.id ?? "");
  }

  /** A picture is a message of its own, so an edit must take the old one away. Reading a thread is rate-limited. */
  async function replacePicture(message: Posted, { picture }: SlackPart): Promise<void> {
    const thread = message.hasPicture === false ? [] : await threadOf(client, message);
    for (const file of picturesOf(message.id, thread)) await client.files.delete({ file });
    if (picture) await upload(picture, message);
  }

  async function update({ channel, id }: MessageRef, part: SlackPart): Promise<void> {
    await withOrWithoutChart(part, (sent) => client.chat.update({ channel, ts: id, ...sent, parse: "none" }));
  }

  async function whisperPart({ user, channel, thread, handle, lasting }: Recipient, part: SlackPart): Promise<void> {
    if (lasting) return void (await postIn(user, undefined, part));
    if (
      handle?.responseUrl &&
      (await respond(handle.responseUrl, { text: part.text, blocks: part.blocks, ...QUIET, thread_ts: thread }))
    )
      return;
    try {
      await withOrWithoutChart(part, (sent) =>
        client.chat.postEphemeral({ channel, user, thread_ts: thread, ...sent, parse: "none" }),
      );
    } catch (error) {
      if (!slackError(error)) throw error;
      // A user's id stands for their DM with the bot, which is open wherever the bot is not.
      await postIn(user, undefined, part);
    }
  }

  return {
    render: async (card) => toParts(card),
    async markBusy({ channel, id }, busy) {
      await client.reactions[busy ? "add" : "remove"]({ channel, timestamp: id, name: BUSY });
    },
    post: (to, part, key) =>
      postIn(to.channel, to.thread ?? to.id, marked(part, key)).catch(explainRefusal("reply there")),
    // A reply that an admin has deleted stays deleted.
    async edit(message, part, key) {
      await update(message, marked(part, key))
        .catch(ignoring("message_not_found"))
        .catch(explainRefusal("reply there"));
      const isReplaced = await replacePicture(message, part).then(
        () => true,
        () => false,
      );
      return { ...message, hasPicture: Boolean(part.picture) || !isReplaced };
    },
    delete: async ({ channel, id }) =>
      void (await client.chat.delete({ channel, ts: id }).catch(ignoring("message_not_found"))),
    async findReply(to, replyId) {
      const { channel, thread, id } = to;
      const messages = await (id ? threadOf(client, { channel, thread, id }) : latestIn(client, channel));
      return messages
        .filter(({ bot_id, blocks }) => bot_id === identity().botId && blocks?.[0]?.block_id?.startsWith(`${replyId}/`))
        .map(({ ts = "" }) => ({
          channel,
          thread: thread ?? id,
          id: ts,
          hasPicture: !id || picturesOf(ts, messages).length > 0,
        }));
    },
    async whisper(to, parts) {
      if (to.handle?.surface === "home") {
        await client.views.publish({
          user_id: to.user,
          view: { type: "home", blocks: parts.flatMap(({ blocks }) => blocks) },
        });
        return;
      }
      for (const part of parts) await whisperPart(to, part);
    },
    // An ephemeral message can't be edited, so progress is shown in the person's DM with the bot.
    progress(to) {
      let message: MessageRef | undefined;
      async function show([first, ...rest]: SlackPart[]): Promise<void> {
        if (!first) return;
        if (message) await update(message, first);
        else {
          message = await postIn(to.user, undefined, first);
          const pointers =
            message.channel === to.channel ? [] : toParts(notice("I'm on it, and will report in our DM."));
          for (const pointer of pointers) await whisperPart(to, pointer);
        }
        for (const part of rest) await postIn(to.user, undefined, part);
      }
      return { show };
    },
  };
}

/** False when the URL is used up: it takes five messages, within half an hour. */
async function respond(responseUrl: string, message: object): Promise<boolean> {
  const response = await fetch(responseUrl, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ ...message, response_type: "ephemeral", replace_original: false }),
    signal: AbortSignal.timeout(RESPONSE_TIMEOUT_MS),
  });
  await response.body?.cancel();
  if (response.status !== 429) return response.ok;
  await sleep(Number(response.headers.get("retry-after") ?? 1) * 1000);
  return respond(responseUrl, message);
}
