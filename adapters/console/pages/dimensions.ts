import { promptNames } from "../../../src/answer/prompts/names.ts";
import { channelNames } from "../../../src/bot/callers/channel-names.ts";
import { DIMENSIONS, type Dimension, NO_MODEL } from "../../../src/quality/figures.ts";
import { PRIVATE_PLACES } from "../../../src/quality/records.ts";
import type { Period } from "../../../src/quality/time.ts";
import { groupsIn } from "../../../src/quality/trends.ts";
import type { ConsoleContext } from "../page.ts";
import type { Option } from "../ui/form.tsx";

export const DIMENSION_NAMES: Record<Dimension, string> = {
  channel: "Channel",
  model: "Model",
  promptVersion: "Prompt version",
};

const WAYS_IN = {
  [PRIVATE_PLACES]: "Private places",
  console: "Console",
  cli: "kb ask",
  chat: "kb chat",
  api: "API",
  mcp: "MCP",
};

/** What people call a channel, a model or a prompt version. */
export type NameOf = (dimension: Dimension, key: string) => string;

export async function namesFor({ var: { app, platforms } }: ConsoleContext, channels: string[]): Promise<NameOf> {
  const versions = (await promptNames(app.db)).map(({ version, name }) => [version, `${name} (${version})`] as const);
  const names: Record<Dimension, Map<string, string>> = {
    channel: new Map([...Object.entries(WAYS_IN), ...(await channelNames(platforms, channels))]),
    model: new Map([[NO_MODEL, "No model"]]),
    promptVersion: new Map([[NO_MODEL, "No prompt"], ...versions]),
  };
  return (dimension, key) => names[dimension].get(key) ?? key;
}

export interface Offer {
  nameOf: NameOf;
  /** The one that is chosen stays on offer though the period has none of it. */
  optionsOf(dimension: Dimension, chosen: string | undefined): Option[];
}

/** What a filter can choose from: all that was asked in a period. */
export async function offerFor(c: ConsoleContext, { from, to }: Period): Promise<Offer> {
  const keys = new Map<Dimension, string[]>();
  for (const dimension of DIMENSIONS) {
    const groups = await groupsIn(c.var.app.db, { from, to, viewer: c.var.caller.audience }, dimension);
    keys.set(
      dimension,
      groups.map(({ name }) => name),
    );
  }
  const nameOf = await namesFor(c, keys.get("channel") ?? []);
  return {
    nameOf,
    optionsOf(dimension, chosen) {
      const offered = new Set([...(keys.get(dimension) ?? []), ...(chosen ? [chosen] : [])]);
      const any = { value: "", label: `Any ${DIMENSION_NAMES[dimension].toLowerCase()}` };
      return [any, ...[...offered].map((key) => ({ value: key, label: nameOf(dimension, key) }))];
    },
  };
}
