import { type Context, Hono } from "hono";
import { z } from "zod";
import { KbError } from "../../src/errors.ts";
import { parseJson, validate } from "../../src/runtime/validate.ts";
import { decode } from "../../src/text/decode.ts";
import { API_PATH, ENDPOINTS, type Endpoint } from "../api/endpoints.ts";
import { openApiDocument } from "../api/openapi.ts";
import { allow, allowToken, type HttpEnv } from "./guard.ts";

export function apiRoutes(): Hono<HttpEnv> {
  const routes = new Hono<HttpEnv>().basePath(API_PATH);
  routes.get("/openapi.json", allow("anyone"), (c) => c.json(openApiDocument()));
  for (const endpoint of ENDPOINTS) {
    const { method, path, operation, upload } = endpoint;
    routes.on(method, path, allowToken([operation.scope], { upload }), async (c) => {
      const input = validate(operation.input, { ...(await fieldsOf(c, endpoint)), ...c.req.param() }, "The request");
      return c.json(await operation.run(input, { app: c.var.app, caller: c.var.caller, surface: "api" }));
    });
  }
  return routes;
}

async function fieldsOf(c: Context<HttpEnv>, { method, upload }: Endpoint): Promise<object> {
  if (method !== "POST") return c.req.query();
  if (!upload) return jsonBody(c);
  const form = await c.req.parseBody({ all: true }).catch(() => ({}));
  if (Object.keys(form).length > 0) return form;
  throw new KbError("usage", "The body is not a multipart form. Send the file as its field named file.");
}

/** Whatever its declared type: `curl -d` calls JSON a form. */
export async function jsonBody(c: Context<HttpEnv>): Promise<object> {
  const { text } = decode(new Uint8Array(await c.req.arrayBuffer()));
  return validate(z.looseObject({}, "must be one JSON object"), parseJson(text, "The body"), "The body");
}
