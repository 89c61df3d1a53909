import { fakeDiscord } from "../../fakes/discord/fake-discord.ts";
import type { FakeChat } from "../../fakes/fake-chat.ts";
import { fakeSlack } from "../../fakes/slack/fake-slack.ts";

/** Every case of the chat contract runs against each of these. */
export const PLATFORMS: [name: string, open: () => Promise<FakeChat>][] = [
  ["slack", fakeSlack],
  ["discord", fakeDiscord],
];
