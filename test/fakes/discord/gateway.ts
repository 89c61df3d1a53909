import type { Server } from "node:http";
import { type WebSocket, WebSocketServer } from "ws";
import { guildPayload, userPayload } from "./payloads.ts";
import { TOKEN, type World } from "./world.ts";

export const INTENT = { guilds: 1 << 0, messages: 1 << 9, reactions: 1 << 10, dms: 1 << 12, dmReactions: 1 << 13 };
const CONTENT = 1 << 15;
const OTHER_PRIVILEGED = (1 << 1) | (1 << 8);
const OP = { dispatch: 0, heartbeat: 1, identify: 2, resume: 6, invalidSession: 9, hello: 10, heartbeatAck: 11 };

interface Session {
  id: string;
  intents: number;
  /** All that was dispatched, of which a client that resumes is sent what it missed. */
  sent: string[];
  socket: WebSocket;
}

export function discordGateway(world: World, http: Server) {
  const server = new WebSocketServer({ server: http });
  let session: Session | undefined;
  let onConnected = () => {};

  /** An event goes to a client that asked for its intent. */
  function dispatch(t: string, d: object, intent = 0) {
    if (!session || (session.intents & intent) !== intent) return;
    const packet = JSON.stringify({ op: OP.dispatch, s: session.sent.length + 1, t, d });
    session.sent.push(packet);
    if (session.socket.readyState === session.socket.OPEN) session.socket.send(packet);
  }

  function identify(socket: WebSocket, { token, intents }: { token: string; intents: number }) {
    if (token !== TOKEN) return socket.close(4004);
    if (intents & OTHER_PRIVILEGED || (intents & CONTENT && !world.contentIntent)) return socket.close(4014);
    session = { id: world.nextId(), intents, sent: [], socket };
    dispatch("READY", {
      v: 10,
      user: userPayload(world, world.bot),
      application: { id: world.bot, flags: 0 },
      guilds: world.guilds.map(({ id }) => ({ id, unavailable: true })),
      session_id: session.id,
      resume_gateway_url: world.url.replace("http", "ws"),
    });
    for (const guild of world.guilds) dispatch("GUILD_CREATE", guildPayload(world, guild), INTENT.guilds);
    onConnected();
  }

  function resume(socket: WebSocket, { session_id, seq }: { session_id: string; seq: number }) {
    if (session?.id !== session_id) return socket.send(JSON.stringify({ op: OP.invalidSession, d: false }));
    session.socket = socket;
    for (const packet of session.sent.slice(seq)) socket.send(packet);
    dispatch("RESUMED", {});
    onConnected();
  }

  server.on("connection", (socket) => {
    socket.on("error", () => {});
    socket.on("message", (data) => {
      const { op, d } = JSON.parse(String(data));
      if (op === OP.heartbeat) socket.send(JSON.stringify({ op: OP.heartbeatAck }));
      if (op === OP.identify) identify(socket, d);
      if (op === OP.resume) resume(socket, d);
    });
    socket.send(JSON.stringify({ op: OP.hello, d: { heartbeat_interval: 41_250 } }));
  });

  return {
    dispatch,
    connections: () => server.clients.size,
    hasContentIntent: () => Boolean(session && session.intents & CONTENT),
    /** Resolves when the client is back. Unless it is `resumable`, the session is lost. */
    drop({ resumable = true } = {}) {
      session?.socket.terminate();
      if (!resumable) session = undefined;
      return new Promise<void>((resolve) => {
        onConnected = resolve;
      });
    },
    close() {
      for (const socket of server.clients) socket.terminate();
      server.close();
    },
  };
}

export type Gateway = ReturnType<typeof discordGateway>;
