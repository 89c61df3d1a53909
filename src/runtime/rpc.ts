import { type BirpcReturn, createBirpc } from "birpc";
import { codeOf, type ErrorCode, KbError, messageOf } from "../errors.ts";

/** One end of a message channel: a worker's port, a child's IPC channel, or a socket. */
export interface Port {
  post(message: unknown): void;
  listen(onMessage: (message: unknown) => void): void;
}

export type Remote<Functions extends object> = BirpcReturn<Functions, object>;

interface WireError {
  known: boolean;
  message: string;
  code: string | undefined;
}

// Structured cloning keeps an error's message but drops its class and its code.
function toWire(error: unknown): WireError {
  return { known: error instanceof KbError, message: messageOf(error), code: codeOf(error) };
}

function fromWire({ known, message, code }: WireError): Error {
  return known ? new KbError(code as ErrorCode, message) : Object.assign(new Error(message), { code });
}

/** Offers `local` to the other end of the port, and returns the functions that it offers. */
export function connectRpc<Functions extends object>(port: Port, local: object = {}): Remote<Functions> {
  return createBirpc<Functions, object>(local, {
    post: (message) => port.post(message),
    on: (onMessage) => port.listen(onMessage),
    serialize: (message) => (message.e ? { ...message, e: toWire(message.e) } : message),
    deserialize: (message) => (message.e ? { ...message, e: fromWire(message.e) } : message),
    timeout: -1,
  });
}
