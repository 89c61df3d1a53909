// Supabase Storage's documented replies, for the calls that supabase-js makes to keep a file.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";

const SECRET_KEY = "sb_secret_of_the_fake";
const VALID_KEY = /^[\w/!\-.*'() &$@=;:+,?]+$/;

type Reply = [status: number, body: object];

/** Most failures are HTTP 400, with the real status in the body. */
const failure = (statusCode: number, message: string): Reply => [
  400,
  { statusCode: String(statusCode), error: message, message },
];

export async function supabaseStorage({ largestBytes = 50 * 1024 * 1024 } = {}) {
  const buckets = new Map<string, { public: boolean; objects: Map<string, Buffer> }>();

  function createBucket({ id, public: isPublic }: { id: string; public: boolean }): Reply {
    if (buckets.has(id)) return failure(409, "The resource already exists");
    buckets.set(id, { public: isPublic, objects: new Map() });
    return [200, { name: id }];
  }

  function route(method: string, path: string, body: Buffer, upsert: boolean): Reply {
    if (method === "POST" && path === "/storage/v1/bucket") return createBucket(JSON.parse(String(body)));
    const [, bucket = "", key = ""] = /^\/storage\/v1\/object\/([^/]+)\/?(.*)$/.exec(path) ?? [];
    if (!bucket) return [404, { message: "no Route matched with those values" }];
    const objects = buckets.get(bucket)?.objects;
    if (!objects) return failure(404, "Bucket not found");
    if (method === "DELETE") {
      const names: string[] = JSON.parse(String(body)).prefixes;
      return [200, names.filter((name) => objects.delete(name)).map((name) => ({ name }))];
    }
    if (!VALID_KEY.test(key)) return failure(400, `Invalid key: ${key}`);
    const stored = objects.get(key);
    if (method === "GET") return stored ? [200, stored] : failure(404, "Object not found");
    if (body.length > largestBytes) return failure(413, "The object exceeded the maximum allowed size");
    if (stored && !upsert) return failure(409, "The resource already exists");
    objects.set(key, body);
    return [200, { Id: key, Key: `${bucket}/${key}` }];
  }

  const server = createServer(async (request, response) => {
    const { method = "", url = "", headers } = request;
    const sent = await buffer(request);
    const [status, body] =
      headers.apikey === SECRET_KEY
        ? route(method, decodeURIComponent(url), sent, headers["x-upsert"] === "true")
        : [401, { message: "Invalid API key" }];
    if (Buffer.isBuffer(body)) response.writeHead(status).end(body);
    else response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");

  return {
    buckets,
    env: {
      SUPABASE_URL: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
      SUPABASE_SECRET_KEY: SECRET_KEY,
    },
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
