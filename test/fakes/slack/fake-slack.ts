import { until } from "../../support/until.ts";
import type { FakeChat, FakeFile, Said, Seen } from "../fake-chat.ts";
import { type Envelope, signedRequest, slackServer } from "./server.ts";
import { permalinkOf } from "./web-api.ts";
import { BOT, type Message, manifest, TEAM, TOKENS, toApi, toSeen, Workspace } from "./workspace.ts";

const REACTIONS = { "👍": "+1", "👍🏽": "+1::skin-tone-4", "👎": "-1", "🎉": "tada" };
const STANDINGS = { admin: { is_admin: true }, member: {}, guest: { is_restricted: true } };

/** Slack escapes what people type, but not the mentions that they pick. */
const escapeTyped = (text: string) =>
  text
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replace(/&lt;(@\w+)&gt;/g, "<$1>");

export async function fakeSlack({ socketMode = true } = {}) {
  const workspace = new Workspace();
  const server = await slackServer(workspace);
  /** Where the bot listens, when there is no socket. */
  const bot = { url: "" };
  workspace.users.set(BOT.user, { id: BOT.user, team_id: TEAM, is_bot: true });

  async function deliver(type: Envelope, payload: object) {
    if (socketMode) return server.bySocket(type, payload);
    const { status } = await signedRequest(bot.url, type, payload);
    if (status !== 200) throw new Error(`The bot answered ${status}.`);
  }

  async function emit(subscription: string, channelId: string, event: object) {
    if (!manifest.settings.event_subscriptions.bot_events.includes(subscription)) return;
    const { team: team_id = TEAM, shared } = workspace.channels.get(channelId) ?? {};
    await deliver("events_api", {
      type: "event_callback",
      team_id,
      event_id: workspace.nextId("Ev"),
      is_ext_shared_channel: Boolean(shared),
      authorizations: [{ team_id, user_id: BOT.user, is_bot: true }],
      event: { ...event, event_ts: workspace.nextTs() },
    });
  }

  async function announce(message: Message, change?: object) {
    const { channel } = message;
    const { im, private: isPrivate } = workspace.channels.get(channel) ?? {};
    const [subscription, channel_type] = im ? ["im", "im"] : isPrivate ? ["groups", "group"] : ["channels", "channel"];
    const isMention = !im && message.text.includes(`<@${BOT.user}>`);
    await Promise.all([
      emit(`message.${subscription}`, channel, { ...(change ?? toApi(message)), channel, channel_type }),
      isMention &&
        emit("app_mention", channel, { ...toApi(message), type: "app_mention", subtype: undefined, channel }),
    ]);
  }

  function interaction(user: string, channel: string) {
    const [trigger_id, id] = [workspace.nextId("trigger"), workspace.nextId("R")];
    workspace.triggers.set(trigger_id, { user, at: Date.now() });
    workspace.responseUrls.set(id, { user, channel, uses: 0 });
    const team = { id: workspace.channels.get(channel)?.team };
    return {
      trigger_id,
      response_url: `${workspace.url}/respond/${id}`,
      team,
      user: { id: user },
      channel: { id: channel },
    };
  }

  function slash(user: string, channel: string, typed: string) {
    const { trigger_id, response_url, team } = interaction(user, channel);
    const { command } = manifest.features.slash_commands[0];
    return deliver("slash_commands", {
      command,
      text: escapeTyped(typed),
      user_id: user,
      channel_id: channel,
      team_id: team.id,
      trigger_id,
      response_url,
    });
  }

  /** Fills in the modal that the person is shown. `files` go into its file picker. */
  async function submitModal(user: string, entered: Record<string, string | string[]>, files: FakeFile[] = []) {
    const view = await until(() => workspace.modals.get(user), { timeout: 30_000 });
    workspace.modals.delete(user);
    const values = view.blocks.map(({ block_id, element, optional }) => {
      const given = [entered[element.action_id] ?? []].flat();
      if (element.type === "file_input")
        return [block_id, { [element.action_id]: { files: files.map((file) => workspace.upload(file)) } }];
      if (!optional && given.length === 0) throw new Error(`The field ${element.action_id} is required.`);
      const chosen = "options" in element ? element.options.filter(({ value }) => given.includes(value)) : [];
      const state = {
        plain_text_input: { value: given[0] ?? null },
        static_select: { selected_option: chosen[0] ?? null },
        checkboxes: { selected_options: chosen },
      };
      return [block_id, { [element.action_id]: state[element.type] }];
    });
    const submitted = {
      ...view,
      id: workspace.nextId("V"),
      team_id: TEAM,
      state: { values: Object.fromEntries(values) },
    };
    await deliver("interactive", { type: "view_submission", team: { id: TEAM }, user: { id: user }, view: submitted });
  }

  function addUser(traits: object) {
    const id = workspace.nextId("U");
    workspace.users.set(id, { id, team_id: TEAM, real_name: `Person ${id}`, ...traits });
    return id;
  }

  const stored = ({ channel, id }: Said) => workspace.find(channel, id) as Message;
  const posted = ({ id }: Seen) => workspace.messages.find(({ ts }) => ts === id) as Message;

  const chat: FakeChat = {
    env: {
      SLACK_BOT_TOKEN: TOKENS.bot,
      SLACK_API_URL: `${workspace.url}/api`,
      ...(socketMode ? { SLACK_APP_TOKEN: TOKENS.app } : { SLACK_SIGNING_SECRET: TOKENS.signingSecret }),
    },
    settings: {},
    violations: workspace.violations,
    addPerson: (standing = "member") => addUser(STANDINGS[standing]),
    addBot: () => addUser({ is_bot: true }),
    addChannel(traits = {}) {
      const id = workspace.nextId("C");
      workspace.channels.set(id, { ...traits, id, team: TEAM, members: [...(traits.members ?? [])] });
      return id;
    },
    addForeignChannel() {
      const [channel, user] = [workspace.nextId("C"), addUser({ team_id: "T0OTHER" })];
      workspace.channels.set(channel, { id: channel, team: "T0OTHER", members: [user] });
      return { channel, user };
    },
    directChannel: (user) => workspace.directChannel(user),
    async expel(id) {
      const user = Object.assign(workspace.users.get(id) ?? {}, { deleted: true });
      await emit("user_change", "", { type: "user_change", user });
    },
    accessTokenOf: (user) => `xoxp-${user}`,
    async admit(user, channel) {
      workspace.channels.get(channel)?.members.push(user);
      await emit("member_joined_channel", channel, { type: "member_joined_channel", user, channel });
    },
    async say({ user, channel, text, mention, mentionUser, under, files }) {
      const mentions = [mention && BOT.user, mentionUser].filter(Boolean).map((id) => `<@${id}> `);
      const message = workspace.add({
        channel,
        user,
        text: mentions.join("") + escapeTyped(text),
        thread_ts: under && (under.thread ?? under.id),
        bot_id: workspace.users.get(user)?.is_bot ? `B${user}` : undefined,
        ...(files && { files: files.map((file) => workspace.upload(file) as object) }),
      });
      await announce(message);
      return { channel, thread: message.thread_ts, id: message.ts };
    },
    redeliver: (said) => announce(stored(said)),
    async edit(said, text) {
      const message = stored(said);
      const previous_message = toApi(message);
      message.text = (/^(<@\w+> )*/.exec(message.text)?.[0] ?? "") + escapeTyped(text);
      message.edited = { ts: workspace.nextTs() };
      await announce(message, {
        type: "message",
        subtype: "message_changed",
        message: toApi(message),
        previous_message,
      });
    },
    async command({ user, channel, name, options = {}, files }) {
      const isPositional = (option: string) => option === "question" || option === "document" || option === "name";
      const words = Object.entries(options).map(([option, value]) =>
        isPositional(option) ? value : `${option}:${value}`,
      );
      await slash(user, channel, [name, ...words].join(" "));
      if (files) await submitModal(user, {}, files);
    },
    async click(user, seen, label, values) {
      const message = posted(seen);
      const button = message.blocks
        ?.flatMap((block) => (block.type === "actions" ? block.elements : []))
        .find(({ text }) => text.text === label);
      if (!button) throw new Error(`There is no button ${label}.`);
      await deliver("interactive", {
        type: "block_actions",
        ...interaction(user, message.channel),
        container: { channel_id: message.channel, message_ts: message.ts, thread_ts: message.thread_ts },
        actions: [{ ...button, block_id: "buttons", action_ts: workspace.nextTs() }],
      });
      if (values) await submitModal(user, values);
    },
    react(user, seen, emoji, on = true) {
      const [type, { channel, ts }] = [on ? "reaction_added" : "reaction_removed", posted(seen)];
      return emit(type, channel, {
        type,
        user,
        reaction: REACTIONS[emoji],
        item_user: BOT.user,
        item: { type: "message", channel, ts },
      });
    },
    save(user, said) {
      const { callback_id } = manifest.features.shortcuts[0];
      return deliver("interactive", {
        type: "message_action",
        callback_id,
        ...interaction(user, said.channel),
        message: toApi(stored(said)),
      });
    },
    thread: ({ channel, thread, id }) =>
      workspace
        .threadOf(channel, thread ?? id)
        .filter(({ user }) => user === BOT.user)
        .map(toSeen),
    posts: (id) =>
      workspace.messages
        .filter(
          ({ channel, user, thread_ts, onlyFor }) => channel === id && user === BOT.user && !thread_ts && !onlyFor,
        )
        .map(toSeen),
    whispers: (user) =>
      workspace.messages
        .filter(
          (message) =>
            message.onlyFor === user ||
            (message.user === BOT.user && message.channel === `D${user}` && !message.thread_ts),
        )
        .map(toSeen),
    busyStates: (said) => stored(said).busy,
    permalink: ({ channel, id }) => permalinkOf(channel, id),
    rateLimit(posts) {
      server.faults.rateLimited = posts;
    },
    stallNextPost: ({ arrives }) =>
      new Promise((came) => {
        server.faults.stall = { arrives, came };
      }),
    dropConnection: server.dropConnection,
    close: server.close,
  };

  async function openHome(user: string) {
    const channel = workspace.directChannel(user);
    await emit("app_home_opened", channel, { type: "app_home_opened", tab: "home", user, channel });
    const blocks = await until(() => workspace.homes.get(user), { timeout: 30_000 });
    return toSeen({ ts: "home", text: "", blocks, before: [] });
  }

  return { ...chat, workspace, server, bot, emit, slash, submitModal, openHome };
}
