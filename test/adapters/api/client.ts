import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, onTestFinished } from "vitest";
import { openApiDocument } from "../../../adapters/api/openapi.ts";
import type { testHttp } from "../../support/http.ts";

type Hono = ReturnType<typeof testHttp>["hono"];

const spec = JSON.parse(JSON.stringify(openApiDocument()));
const ajv = new Ajv2020({ validateFormats: false, allowUnionTypes: true });

function schemaFor(method: string, path: string, status: number) {
  if (status !== 200) return spec.components.schemas.Error;
  const template = `/api/v1${path.split("?")[0]?.replace(/^(\/\w+)\/[^/]+/, "$1/{id}")}`;
  return spec.paths[template][method.toLowerCase()].responses[200].content["application/json"].schema;
}

/** Calls the API, and holds every response to the OpenAPI document. */
export function apiClient(hono: Hono, token: string) {
  async function send(method: string, path: string, content?: unknown) {
    const isRaw = typeof content === "string" || content instanceof FormData || content instanceof Uint8Array;
    const body = isRaw ? content : JSON.stringify(content);
    const response = await hono.request(`/api/v1${path}`, {
      method,
      body,
      headers: { authorization: `Bearer ${token}` },
    });
    const { status, headers } = response;
    const json = JSON.parse(await response.text());
    expect(ajv.validate(schemaFor(method, path, status), json), ajv.errorsText()).toBe(true);
    return { status, headers, json };
  }
  return {
    send,
    get: (path: string) => send("GET", path),
    post: (path: string, body: unknown) => send("POST", path, body),
    upload(name: string, content: string, fields: Record<string, string> = {}) {
      const form = new FormData();
      form.set("file", new File([content], name));
      for (const [field, value] of Object.entries(fields)) form.set(field, value);
      return send("POST", "/documents", form);
    },
  };
}

/** The official client, connected to /mcp for one test. */
export async function mcpClient(hono: Hono, token: string, options?: ConstructorParameters<typeof Client>[1]) {
  const client = new Client({ name: "test", version: "1" }, options);
  onTestFinished(() => client.close());
  await client.connect(
    new StreamableHTTPClientTransport(new URL("http://localhost/mcp"), {
      fetch: async (url, init) => hono.request(String(url), init),
      requestInit: { headers: { authorization: `Bearer ${token}` } },
    }),
  );
  return client;
}
