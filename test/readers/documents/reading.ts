import { read } from "../../../src/readers/read.ts";

type Content = string | Uint8Array;

export const readAs = (name: string, content: Content) => read({ name, bytes: Buffer.from(content) });

/** Each section as its headings and its text. */
export const outlineOf = async (name: string, content: Content) =>
  (await readAs(name, content)).sections.map(({ headings, text }) => [headings.join(" > "), text]);

export const textOf = async (name: string, content: Content) =>
  (await readAs(name, content)).sections.map(({ text }) => text).join("\n\n");
