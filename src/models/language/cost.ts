import type { Usage } from "./language-model.ts";

/** Of a million tokens, for one model. */
export interface Prices {
  inputPrice?: number | undefined;
  outputPrice?: number | undefined;
}

const PRICED_TOKENS = 1_000_000;

/** In the currency of the prices. Without both of them it is unknown, which is not 0. */
export function costOf({ inputTokens, outputTokens }: Usage, { inputPrice, outputPrice }: Prices): number | undefined {
  if (inputPrice === undefined || outputPrice === undefined) return undefined;
  return (inputTokens * inputPrice + outputTokens * outputPrice) / PRICED_TOKENS;
}

export function totalUsage(usages: Usage[]): Usage {
  return {
    inputTokens: usages.reduce((sum, { inputTokens }) => sum + inputTokens, 0),
    outputTokens: usages.reduce((sum, { outputTokens }) => sum + outputTokens, 0),
  };
}
