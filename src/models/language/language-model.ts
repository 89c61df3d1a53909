import type { z } from "zod";
import { KbError } from "../../errors.ts";

export interface Generation<Value> {
  /** Names the task, in letters and underscores. Providers take it as the name of the schema. */
  name: string;
  system: string;
  prompt: string;
  /** Every field must be required (use `nullable`). Bounds are checked in the reply, but the model isn't shown them. */
  schema: z.ZodType<Value>;
  /** For the reply itself. Room for a reasoning model to think is added. */
  maxTokens: number;
  /** Asks how likely each token of the reply was. A model that can't say replies all the same. */
  logprobs?: boolean;
}

export interface Generated<Value> {
  value: Value;
  usage: Usage;
  logprobs?: TokenLogprob[] | undefined;
}

export interface TokenLogprob {
  token: string;
  /** A natural logarithm. */
  logprob: number;
}

export interface Usage {
  inputTokens: number;
  outputTokens: number;
}

export interface LanguageModel {
  /** Such as `anthropic/claude-sonnet-5-5`. */
  id: string;
  /** Gives a value that fits the schema, or throws a `ModelError`. */
  generate<Value>(generation: Generation<Value>): Promise<Generated<Value>>;
}

export type ModelFault = "unavailable" | "rejected" | "refused" | "truncated" | "malformed";

export const NO_USAGE: Usage = { inputTokens: 0, outputTokens: 0 };

export class ModelError extends KbError {
  override readonly name = "ModelError";
  readonly fault: ModelFault;
  /** A reply that can't be used is paid for all the same. */
  readonly usage: Usage;

  constructor(fault: ModelFault, message: string, usage: Usage = NO_USAGE) {
    super("model", message);
    this.fault = fault;
    this.usage = usage;
  }
}

/** What each provider implements. Parsing and checking the reply is the same for all. */
export type Completer = (request: CompletionRequest) => Promise<Completion>;

export interface CompletionRequest extends Omit<Generation<unknown>, "schema"> {
  jsonSchema: Record<string, unknown>;
  signal: AbortSignal;
}

export interface Completion {
  text: string;
  ending: "complete" | "truncated" | "refused";
  usage: Usage;
  logprobs?: TokenLogprob[] | undefined;
}

export interface ProviderSettings {
  model: string;
  apiKey: string | undefined;
  baseUrl: string | undefined;
}
