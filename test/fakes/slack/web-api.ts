import type { z } from "zod";
import { homeView, messageBlocks, modal } from "./block-rules.ts";
import { BOT, type Channel, TEAM, TOKENS, toApi, toSeen, type Workspace } from "./workspace.ts";

export type Params = Record<string, string | undefined>;

/** An `ok: false` reply. */
export class Refusal extends Error {}

function refuse(error: string): never {
  throw new Refusal(error);
}

const TRIGGER_MS = 3_000;
// Small, so that a client that doesn't follow cursors is found out.
const PAGE = 25;

export function webApi(workspace: Workspace) {
  function need(scope: string) {
    if (!workspace.scopes.includes(scope)) refuse("missing_scope");
  }

  function checked<Value>(schema: z.ZodType<Value>, value: unknown, error: string): Value {
    const parsed = schema.safeParse(typeof value === "string" ? JSON.parse(value) : value);
    if (parsed.success) return parsed.data;
    workspace.violations.push(`${error}: ${parsed.error.message}`);
    return refuse(error);
  }

  function content({ text = "", blocks }: Params) {
    if (text.length > 40_000) workspace.violations.push("text would be cut at 40,000 characters");
    return { text, blocks: checked(messageBlocks, blocks, "invalid_blocks") };
  }

  function channelOf(id = "", access?: "read" | "history"): Channel {
    const channel = workspace.channels.get(id);
    if (channel?.team !== TEAM) refuse("channel_not_found");
    if (access) need(`${channel.im ? "im" : channel.private ? "groups" : "channels"}:${access}`);
    return channel;
  }

  function page<Item>(items: Item[], { cursor }: Params) {
    const start = Number(cursor ?? 0);
    const next_cursor = start + PAGE < items.length ? String(start + PAGE) : "";
    return { items: items.slice(start, start + PAGE), response_metadata: { next_cursor } };
  }

  function react(params: Params, on: boolean) {
    need("reactions:write");
    const message = workspace.find(params.channel, params.timestamp) ?? refuse("message_not_found");
    if ((message.busy.at(-1) ?? false) === on) refuse(on ? "already_reacted" : "no_reaction");
    message.busy.push(on);
  }

  const ownMessage = ({ channel, ts }: Params) => {
    need("chat:write");
    const message = workspace.find(channel, ts);
    if (!message || message.onlyFor) refuse("message_not_found");
    return message.bot_id === BOT.id ? message : refuse("cant_update_message");
  };

  const methods: Record<string, (params: Params) => unknown> = {
    "auth.test": () => ({ user_id: BOT.user, bot_id: BOT.id, team_id: TEAM }),
    "apps.connections.open": () => ({ url: workspace.url.replace("http", "ws") }),
    "users.info"({ user = "" }) {
      need("users:read");
      return { user: workspace.users.get(user) ?? refuse("user_not_found") };
    },
    "users.list"(params) {
      need("users:read");
      const { items, response_metadata } = page(
        [...workspace.users.values()].filter((user) => user.team_id === TEAM),
        params,
      );
      return { members: items, response_metadata };
    },
    "conversations.info"(params) {
      const { id, im, shared, private: is_private } = channelOf(params.channel, "read");
      return {
        channel: {
          id,
          name: im ? undefined : `channel-${id.toLowerCase()}`,
          is_im: Boolean(im),
          is_private: Boolean(is_private),
          is_ext_shared: Boolean(shared),
        },
      };
    },
    "conversations.members"(params) {
      const { items, response_metadata } = page([BOT.user, ...channelOf(params.channel, "read").members], params);
      return { members: items, response_metadata };
    },
    "conversations.replies"(params) {
      const channel = channelOf(params.channel, "history");
      if (channel.botMayRead === false) refuse("not_in_channel");
      const [first, ...replies] = workspace.threadOf(channel.id, params.ts ?? "");
      if (!first) refuse("thread_not_found");
      const { items, response_metadata } = page(replies, params);
      return {
        messages: [{ ...first, thread_ts: replies.length > 0 ? first.ts : undefined }, ...items].map(toApi),
        response_metadata,
      };
    },
    "conversations.history"(params) {
      const { id } = channelOf(params.channel, "history");
      const posts = workspace.messages.filter(
        ({ channel, thread_ts, onlyFor }) => channel === id && !thread_ts && !onlyFor,
      );
      return { messages: posts.toReversed().map(toApi) };
    },
    "chat.postMessage"(params) {
      need("chat:write");
      const channel = channelOf(
        workspace.users.has(params.channel ?? "") ? workspace.directChannel(params.channel ?? "") : params.channel,
      );
      if (channel.botMayPost === false) refuse("restricted_action");
      if (params.unfurl_links !== "false" || params.unfurl_media !== "false")
        workspace.violations.push("a link could unfurl");
      const { ts } = workspace.add({
        channel: channel.id,
        thread_ts: params.thread_ts,
        user: BOT.user,
        bot_id: BOT.id,
        ...content(params),
      });
      return { channel: channel.id, ts };
    },
    "chat.postEphemeral"(params) {
      need("chat:write");
      const channel = channelOf(params.channel);
      if (channel.botMayPost === false) refuse("restricted_action");
      workspace.add({ channel: channel.id, user: BOT.user, bot_id: BOT.id, onlyFor: params.user, ...content(params) });
    },
    "chat.update"(params) {
      const message = ownMessage(params);
      const changed = content(params);
      message.before.push(toSeen(message).text);
      Object.assign(message, changed);
    },
    "chat.delete": (params) => void workspace.messages.splice(workspace.messages.indexOf(ownMessage(params)), 1),
    "chat.getPermalink": ({ channel = "", message_ts = "" }) => ({ permalink: permalinkOf(channel, message_ts) }),
    "reactions.add": (params) => react(params, true),
    "reactions.remove": (params) => react(params, false),
    "files.info"({ file = "" }) {
      need("files:read");
      return { file: workspace.describeFile(file) ?? refuse("file_not_found") };
    },
    "files.getUploadURLExternal"({ filename = "" }) {
      need("files:write");
      const { id } = workspace.upload({ name: filename, content: "" }) ?? {};
      return { file_id: id, upload_url: `${workspace.url}/upload/${id}` };
    },
    "files.completeUploadExternal"({ files = "[]", channel_id, thread_ts }) {
      need("files:write");
      workspace.add({
        channel: channelOf(channel_id).id,
        thread_ts,
        user: BOT.user,
        bot_id: BOT.id,
        text: "",
        files: JSON.parse(files).map(({ id }: { id: string }) => workspace.describeFile(id)),
      });
      return { files: JSON.parse(files) };
    },
    "files.delete"({ file }) {
      need("files:write");
      const index = workspace.messages.findIndex(({ files }) =>
        files?.some((shared) => "id" in shared && shared.id === file),
      );
      workspace.messages.splice(index < 0 ? refuse("file_not_found") : index, 1);
    },
    "views.open"({ trigger_id = "", view }) {
      const trigger = workspace.triggers.get(trigger_id) ?? refuse("invalid_trigger_id");
      workspace.triggers.delete(trigger_id);
      if (Date.now() - trigger.at > TRIGGER_MS) refuse("expired_trigger_id");
      workspace.modals.set(trigger.user, checked(modal, view, "invalid_arguments"));
    },
    "views.publish": ({ user_id = "", view }) =>
      void workspace.homes.set(user_id, checked(homeView, view, "invalid_arguments").blocks),
  };

  return {
    call(method: string, token: string | undefined, params: Params) {
      workspace.calls.push(method);
      if (method === "openid.connect.userInfo") {
        const { id, team_id } = workspace.users.get(token?.split("xoxp-")[1] ?? "") ?? refuse("invalid_auth");
        return { sub: id, "https://slack.com/user_id": id, "https://slack.com/team_id": team_id };
      }
      if (token !== (method === "apps.connections.open" ? TOKENS.app : TOKENS.bot)) refuse("invalid_auth");
      const handler = methods[method];
      if (!handler) workspace.violations.push(`unknown method ${method}`);
      return (handler ?? refuse("unknown_method"))(params) ?? {};
    },
    /** A post to a response URL. */
    respond(id: string, params: Params) {
      const target = workspace.responseUrls.get(id) ?? refuse("expired_url");
      if (++target.uses > 5) refuse("used_url");
      if (params.response_type !== "ephemeral") workspace.violations.push("a private reply was posted for all");
      workspace.add({
        channel: target.channel,
        user: BOT.user,
        bot_id: BOT.id,
        onlyFor: target.user,
        ...content(params),
      });
    },
  };
}

export const permalinkOf = (channel: string, ts: string) =>
  `https://team.slack.example/archives/${channel}/p${ts.replace(".", "")}`;
