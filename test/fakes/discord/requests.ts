// What the REST routes share: reading a request as Discord does, and refusing it as Discord does.
import type { Context } from "hono";
import { HTTPException } from "hono/http-exception";
import { z } from "zod";
import { shownAs } from "./markdown.ts";
import type { newMessage } from "./rules.ts";
import { type Channel, MAY, type Message, type World } from "./world.ts";

const SUPPRESS_EMBEDS = 1 << 2;
const UPLOAD_BYTES = 10 * 2 ** 20;

export function refuse(status: 400 | 401 | 403 | 404, code: number, message: string): never {
  throw new HTTPException(status, { res: Response.json({ code, message }, { status }) });
}

export function violation(world: World, c: Context, problem: string, code = 50035): never {
  world.violations.push(`${c.req.method} ${c.req.path}: ${problem}`);
  refuse(400, code, problem);
}

export function demand(world: World, channel: Channel, permissions: bigint) {
  if (!world.may(world.bot, channel, MAY.view)) refuse(403, 50001, "Missing Access");
  if (!world.may(world.bot, channel, permissions)) refuse(403, 50013, "Missing Permissions");
}

/** A body with files comes as a form. */
export async function jsonOf(c: Context) {
  if (!c.req.header("content-type")?.startsWith("multipart/")) return JSON.parse((await c.req.text()) || "null");
  return JSON.parse(String((await c.req.parseBody()).payload_json));
}

export async function bodyOf<Body>(world: World, c: Context, rule: z.ZodType<Body>) {
  const { data, error } = rule.safeParse(await jsonOf(c));
  return error ? violation(world, c, z.prettifyError(error)) : data;
}

export async function messageBody(world: World, c: Context, rule: z.ZodType<z.infer<typeof newMessage>>) {
  const body = await bodyOf(world, c, rule);
  const { content = "", attachments = [], embeds = [], flags = 0 } = body;
  if (!content.trim() && attachments.length + embeds.length === 0) violation(world, c, "empty message", 50006);
  if (!(flags & SUPPRESS_EMBEDS) && /https?:\/\//.test(content)) violation(world, c, "a link would unfurl");
  for (const { id } of attachments) {
    const file = (await c.req.parseBody())[`files[${id}]`];
    if (!(file instanceof File) || file.size > UPLOAD_BYTES) violation(world, c, `file ${id} is missing or too large`);
  }
  return body;
}

/** An edit leaves what it doesn't name. By default every mention notifies, however it is escaped. */
export function write(message: Message, body: z.infer<typeof newMessage>) {
  const { content = message.content, components = message.components, attachments = message.attachments } = body;
  const {
    parse = [],
    users = [],
    replied_user,
  } = body.allowed_mentions ?? {
    parse: ["users", "everyone"],
    replied_user: true,
  };
  const named = Array.from(content.matchAll(/<@!?(\d+)>/g), ([, id = ""]) => id);
  message.pings.push(
    ...named.filter((id) => parse.includes("users") || users.includes(id)),
    ...(parse.includes("everyone") && /@(everyone|here)/.test(content) ? ["everyone"] : []),
    ...(replied_user && message.repliesTo ? [message.repliesTo.author] : []),
  );
  if (message.content) message.before.push(shownAs(message.content).text);
  return Object.assign(message, { content: content.trim(), components, attachments });
}
