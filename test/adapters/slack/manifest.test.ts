import { readdirSync, readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { describe, expect, it } from "vitest";
import { SCOPES } from "../../../adapters/slack/diagnose.ts";
import { listenToEvents } from "../../../adapters/slack/events.ts";
import { SAVE_SHORTCUT } from "../../../adapters/slack/interactions.ts";
import { packagePath } from "../../../src/runtime/package.ts";
import { manifest } from "../../fakes/slack/workspace.ts";

// Unchanged from github.com/slackapi/manifest-schema, under the licence beside it.
const schema = JSON.parse(readFileSync(new URL("fixtures/slack-manifest.schema.1.0.0.json", import.meta.url), "utf8"));
const validate = new Ajv({ strict: false, validateFormats: false, allErrors: true }).compile(schema);

const READ = ["channels:read", "groups:read", "im:read", "mpim:read"];
const HISTORY = ["channels:history", "groups:history", "im:history", "mpim:history"];
/** The scopes that Slack asks for each method and event. */
const NEEDS: Record<string, string[]> = {
  "auth.test": [],
  "chat.delete": ["chat:write"],
  "chat.getPermalink": [],
  "chat.postEphemeral": ["chat:write"],
  "chat.postMessage": ["chat:write"],
  "chat.update": ["chat:write"],
  "conversations.history": HISTORY,
  "conversations.info": READ,
  "conversations.members": READ,
  "conversations.replies": HISTORY,
  "files.delete": ["files:write"],
  "files.info": ["files:read"],
  filesUploadV2: ["files:write"],
  reactions: ["reactions:write"],
  "users.info": ["users:read"],
  "users.list": ["users:read"],
  "views.open": ["commands"],
  "views.publish": [],
  app_home_opened: [],
  app_mention: ["app_mentions:read"],
  channel_shared: ["channels:read", "groups:read"],
  member_joined_channel: ["channels:read", "groups:read"],
  member_left_channel: ["channels:read", "groups:read"],
  message: HISTORY,
  reaction_added: ["reactions:read"],
  reaction_removed: ["reactions:read"],
  user_change: ["users:read"],
};

function eventsListenedTo() {
  const events: string[] = [];
  listenToEvents({ event: (name: string) => events.push(name) } as never, {} as never, {} as never, async () => {});
  return events.sort();
}

function methodsCalled() {
  const source = readdirSync(packagePath("adapters/slack")).map((file) =>
    readFileSync(packagePath("adapters/slack", file), "utf8"),
  );
  const calls = source.join().matchAll(/\bclient\s*\.(?:paginate\(\s*")?(\w+(?:\s*\.\w+)?)\s*[(["]/g);
  return Array.from(calls, ([, method = ""]) => method.replace(/\s/g, "")).filter((method) => method !== "disconnect");
}

describe("manifest.yml", () => {
  it("fits Slack's schema", () => {
    expect(validate(manifest) || validate.errors).toBe(true);
    expect(validate({ ...manifest, display_information: { name: "x".repeat(36) } })).toBe(false);
  });

  it("subscribes to the events that the adapter listens to, and no others", () => {
    const subscribed = manifest.settings.event_subscriptions.bot_events.map((event: string) => event.split(".")[0]);
    expect([...new Set(subscribed)].sort()).toEqual(eventsListenedTo());
  });

  it("asks for the scopes that those events and the adapter's calls need, and no others", () => {
    const needed = [...eventsListenedTo(), ...methodsCalled()].flatMap((name) => NEEDS[name] ?? `unknown: ${name}`);
    expect(manifest.oauth_config.scopes.bot).toEqual([...new Set(needed)].sort());
    expect(SCOPES).toEqual(manifest.oauth_config.scopes.bot);
  });

  it("works with no public address, takes DMs, and has the command, the menu item and the Home tab", () => {
    expect(manifest.settings).toMatchObject({ socket_mode_enabled: true, interactivity: { is_enabled: true } });
    expect(manifest.features).toMatchObject({
      app_home: { home_tab_enabled: true, messages_tab_enabled: true, messages_tab_read_only_enabled: false },
      slash_commands: [{ command: "/kb", should_escape: true }],
      shortcuts: [{ type: "message", callback_id: SAVE_SHORTCUT }],
    });
    expect(manifest.features.shortcuts[0].name.length).toBeLessThanOrEqual(24);
  });
});
