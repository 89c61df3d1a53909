// Ids are unique on their own platform only, so whatever is stored or compared carries the platform's name.
import type { MessageRef } from "./events.ts";
import type { Platform } from "./platform.ts";

type Named = Pick<Platform, "name">;

export const personKey = ({ name }: Named, user: string): string => `${name}:@${user}`;

export const isPersonKey = (key: string): boolean => key.includes(":@");

export const channelKey = ({ name }: Named, channel: string): string => `${name}:${channel}`;

export const messageKey = (platform: Named, { channel, id }: MessageRef): string =>
  `${channelKey(platform, channel)}/${id}`;

/** The thread that a message is in, or would begin. */
export const conversationKey = (platform: Named, { channel, thread, id }: MessageRef): string =>
  messageKey(platform, { channel, id: thread ?? id });

/** The platform's own id in a person's or a channel's key. */
export const idIn = (key: string): string => key.replace(/^\w+:@?/, "");

/** The platform that a person's or a channel's key belongs to, if it is among these. */
export const platformOf = <Known extends Named>(platforms: Known[], key: string): Known | undefined =>
  platforms.find(({ name }) => key.startsWith(`${name}:`));
