import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

/** A loopback model hub that serves `files` under any model's name. */
export async function hubServer(files: Record<string, string | Uint8Array>) {
  const state = { files, down: false, requests: [] as string[] };
  const server = createServer((request, response) => {
    const file = request.url?.split("/resolve/main/")[1] ?? "";
    state.requests.push(file);
    if (state.down) request.socket.destroy();
    else response.writeHead(file in state.files ? 200 : 404).end(state.files[file]);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return Object.assign(state, { url, close: () => void server.close().closeAllConnections() });
}
