import { type Dimension, NO_MODEL } from "../../../src/quality/figures.ts";
import { PRIVATE_PLACES } from "../../../src/quality/records.ts";
import type { Group } from "../../../src/quality/trends.ts";
import type { Option } from "../ui/form.tsx";

export const DIMENSION_NAMES: Record<Dimension, string> = {
  channel: "Channel",
  model: "Model",
  promptVersion: "Prompt version",
};

const NAMED: Record<Dimension, Map<string, string>> = {
  channel: new Map([
    [PRIVATE_PLACES, "Private places"],
    ["console", "Console"],
    ["cli", "kb ask"],
    ["chat", "kb chat"],
    ["api", "API"],
    ["mcp", "MCP"],
  ]),
  model: new Map([[NO_MODEL, "No model"]]),
  promptVersion: new Map([[NO_MODEL, "No prompt"]]),
};

export const groupName = (dimension: Dimension, name: string): string => NAMED[dimension].get(name) ?? name;

/** The one that is chosen stays on offer though the period has none of it. */
export function groupOptions(dimension: Dimension, groups: Group[], chosen: string | undefined): Option[] {
  const names = new Set([...groups.map(({ name }) => name), ...(chosen ? [chosen] : [])]);
  return [
    { value: "", label: `Any ${DIMENSION_NAMES[dimension].toLowerCase()}` },
    ...[...names].map((name) => ({ value: name, label: groupName(dimension, name) })),
  ];
}
