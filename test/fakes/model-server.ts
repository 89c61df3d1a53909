// A loopback server that speaks OpenAI's Chat Completions and Embeddings and Anthropic's Messages, from a script.
import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { sha256 } from "../../src/runtime/sha256.ts";
import { chatFaults, embeddingFaults, isRetired, type Json, messagesFaults } from "./model-server-rules.ts";

const KEYS = {
  openai: "OPENAI_API_KEY",
  anthropic: "ANTHROPIC_API_KEY",
  gemini: "GEMINI_API_KEY",
  compatible: "KB_LLM_API_KEY",
};
export type FakeProvider = keyof typeof KEYS;
export const FAKE_PROVIDERS = Object.keys(KEYS) as FakeProvider[];
export const API_KEY = "key-of-the-fake-model-server";
/** What every reply claims to have used. */
export const USAGE = { inputTokens: 100, outputTokens: 20 };

export interface ModelRequest {
  provider: FakeProvider;
  /** The `name` of the generation, or "embeddings". */
  task: string;
  system: string;
  prompt: string;
  body: Json;
  authorization: string | undefined;
}

type Ending = "complete" | "truncated" | "refused";
const SPECIAL = Symbol();
type Special = { text: string; ending: Ending } | { status: number; body: Json } | "hang" | "drop";
const special = (kind: Special) => ({ [SPECIAL]: kind });

/** Replies other than a well-formed value. */
export const reply = {
  text: (text: string) => special({ text, ending: "complete" }),
  truncated: (text = '{"claims": [{"te') => special({ text, ending: "truncated" }),
  refusal: () => special({ text: "", ending: "refused" }),
  /** The SDKs try a 429 or a 5xx three times, so script it with `on` for it to last. */
  status: (status: number, error: object = {}) => special({ status, body: errorBody(`HTTP ${status}`, error) }),
  /** A 200 with this body in place of the API's own. */
  body: (body: Json) => special({ status: 200, body }),
  hang: () => special("hang"),
  drop: () => special("drop"),
};

/** The value to return as JSON, one of `reply`, or a function of the request that gives either. */
export type Script = object | ((request: ModelRequest) => object | Promise<object>);

export async function modelServer() {
  const requests: ModelRequest[] = [];
  const faults: string[] = [];
  const standing = new Map<string, Script>();
  const queued = new Map<string, Script[]>();

  async function decide(request: ModelRequest): Promise<Special> {
    const { provider, task, body, authorization } = request;
    if (provider !== "compatible" && authorization !== `Bearer ${API_KEY}`) {
      return { status: 401, body: errorBody(`Incorrect API key provided: ${authorization}`) };
    }
    if (!body.model || isRetired(body.model)) return { status: 404, body: errorBody("The model does not exist") };
    const script = queued.get(task)?.shift() ?? standing.get(task);
    if (task === "embeddings") {
      const broken = embeddingFaults(body, provider);
      if (broken.length > 0) return reject(broken);
      if (!script) return { status: 200, body: embeddings(body.input) };
    } else {
      const broken = provider === "anthropic" ? messagesFaults(body) : chatFaults(body, provider);
      if (broken.length > 0) return reject(broken);
    }
    const chosen = script ?? standing.get("*");
    if (!chosen) return reject([`nothing is scripted for the task "${task}"`]);
    const value = typeof chosen === "function" ? await chosen(request) : chosen;
    return value[SPECIAL] ?? { text: JSON.stringify(value), ending: "complete" };
  }

  function reject(reasons: string[]): Special {
    faults.push(...reasons);
    return { status: 400, body: errorBody(reasons.join("; ")) };
  }

  const server = createServer(async (incoming, response) => {
    const [, provider, endpoint] =
      /^\/(\w+)\/v1\/(chat\/completions|messages|embeddings)$/.exec(incoming.url ?? "") ?? [];
    if (!endpoint || (endpoint === "messages") !== (provider === "anthropic")) {
      return send(response, 404, errorBody("Not found"));
    }
    const body = await json(incoming).catch(() => ({}));
    const request = { ...describe(body, endpoint), provider, authorization: incoming.headers.authorization };
    requests.push(request as ModelRequest);
    const decision = await decide(request as ModelRequest).catch((error) => reject([`the script threw ${error}`]));
    if (decision === "hang") return;
    if (decision === "drop") return void response.destroy();
    if ("status" in decision) return send(response, decision.status, decision.body);
    send(response, 200, endpoint === "messages" ? message(decision) : chatCompletion(decision));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const url = (provider: FakeProvider) => `${origin}/${provider}${provider === "anthropic" ? "" : "/v1"}`;

  return {
    requests,
    /** Why requests were rejected: a provider's rule was broken, or nothing was scripted. */
    faults,
    url,
    /** The variables that point the product here. */
    env: (provider: FakeProvider = "openai") => ({
      KB_LLM_PROVIDER: provider,
      KB_LLM_BASE_URL: url(provider),
      [KEYS[provider]]: API_KEY,
      ...(provider === "compatible" && { KB_LLM_MODEL: "llama4" }),
    }),
    /** Answers every request for `task`, or with "*" for any task that has no script. */
    on: (task: string, script: Script) => void standing.set(task, script),
    /** Answers the next requests for `task`, one script each, ahead of `on`. */
    next: (task: string, ...scripts: Script[]) => void queued.set(task, [...(queued.get(task) ?? []), ...scripts]),
    requestsFor: (task: string) => requests.filter((request) => request.task === task),
    reset() {
      for (const list of [requests, faults]) list.length = 0;
      for (const scripts of [standing, queued]) scripts.clear();
    },
    async close() {
      server.closeAllConnections();
      await once(server.close(), "close");
    },
  };
}

export type ModelServer = Awaited<ReturnType<typeof modelServer>>;

function describe(body: Json, endpoint: string) {
  const textOf = (content: Json = "") =>
    typeof content === "string" ? content : content.map((block: Json) => block.text).join("");
  const said = (role: string) => textOf(body.messages?.findLast((turn: Json) => turn.role === role)?.content);
  const system = textOf(body.system) || said("system");
  const schema = body.response_format?.json_schema?.schema ?? body.output_config?.format?.schema;
  const task = schema?.title ?? /\{"title":"(\w+)"/.exec(system)?.[1] ?? endpoint;
  return { task, system, prompt: said("user"), body };
}

function send(response: ServerResponse, status: number, body: Json) {
  response.writeHead(status, { "content-type": "application/json", "retry-after-ms": "1" }).end(JSON.stringify(body));
}

function errorBody(message: string, more: object = {}) {
  return { type: "error", error: { type: "error", message, ...more } };
}

function chatCompletion({ text, ending }: { text: string; ending: Ending }) {
  const content = ending === "refused" ? { content: null, refusal: "I can't help with that." } : { content: text };
  return {
    object: "chat.completion",
    choices: [
      {
        index: 0,
        message: { role: "assistant", ...content },
        finish_reason: ending === "truncated" ? "length" : "stop",
      },
    ],
    usage: { prompt_tokens: USAGE.inputTokens, completion_tokens: USAGE.outputTokens },
  };
}

function message({ text, ending }: { text: string; ending: Ending }) {
  return {
    type: "message",
    role: "assistant",
    content: [
      { type: "thinking", thinking: '{"not": "the reply"}', signature: "c2ln" },
      { type: "text", text },
    ],
    stop_reason: { complete: "end_turn", truncated: "max_tokens", refused: "refusal" }[ending],
    usage: {
      input_tokens: USAGE.inputTokens - 30,
      cache_creation_input_tokens: 10,
      cache_read_input_tokens: 20,
      output_tokens: USAGE.outputTokens,
    },
  };
}

/** Hashed bags of words, so that texts which share words lie close together. */
function embeddings(inputs: string[]) {
  const data = inputs.map((input, index) => {
    const embedding = Array(256).fill(0.001);
    for (const word of input.toLowerCase().match(/\p{L}+/gu) ?? []) {
      embedding[Number.parseInt(sha256(word).slice(0, 2), 16)] += 1;
    }
    return { object: "embedding", index, embedding };
  });
  return { object: "list", data };
}
