// Block Kit's documented limits, for the blocks that the bot uses. Any other block or field is a fault.
import { z } from "zod";

const text = (max: number) => z.string().min(1).max(max);
const plain = (max: number) =>
  z.strictObject({ type: z.literal("plain_text"), text: text(max), emoji: z.boolean().optional() });
const block = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.strictObject({ type: z.literal(type), block_id: text(255).optional(), ...shape });

const style = z.partialRecord(z.enum(["bold", "italic", "strike", "code"]), z.boolean()).optional();
const inline = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("text"), text: text(3000), style }),
  z.strictObject({ type: z.literal("link"), url: z.url().max(3000), text: text(3000), style }),
  z.strictObject({ type: z.literal("user"), user_id: z.string().regex(/^[UW]\w+$/) }),
]);
const richText = block("rich_text", {
  elements: z
    .array(
      z.strictObject({
        type: z.enum(["rich_text_section", "rich_text_quote", "rich_text_preformatted"]),
        elements: z.array(inline).min(1),
      }),
    )
    .min(1),
}).refine((rich) => lengthOf([rich]) <= 3000, "over 3,000 characters in one block");
const context = block("context", { elements: z.array(plain(3000)).min(1).max(10) });
const actions = block("actions", {
  elements: z
    .array(z.strictObject({ type: z.literal("button"), action_id: text(255), value: text(2000), text: plain(75) }))
    .min(1)
    .max(25)
    .refine(
      (buttons) => new Set(buttons.map((button) => button.action_id)).size === buttons.length,
      "repeated action_id",
    ),
});
const points = z
  .array(z.strictObject({ label: text(20), value: z.number() }))
  .min(1)
  .max(20);
const chart = block("data_visualization", {
  title: text(50),
  chart: z.strictObject({
    type: z.enum(["bar", "line"]),
    series: z
      .array(z.strictObject({ name: text(20), data: points }))
      .min(1)
      .max(12),
    axis_config: z.strictObject({ categories: z.array(text(20)) }),
  }),
});
const input = block("input", {
  label: plain(2000),
  hint: plain(2000).optional(),
  optional: z.boolean().optional(),
  element: z.discriminatedUnion("type", [
    z.strictObject({
      type: z.literal("plain_text_input"),
      action_id: text(255),
      multiline: z.boolean(),
      max_length: z.int().max(3000),
    }),
    z.strictObject({ type: z.literal("file_input"), action_id: text(255), max_files: z.int().min(1).max(10) }),
    z.strictObject({
      type: z.enum(["checkboxes", "static_select"]),
      action_id: text(255),
      options: z
        .array(z.strictObject({ text: plain(75), value: text(150) }))
        .min(1)
        .max(10),
    }),
  ]),
});

type RichText = { type: string; elements?: unknown };
function lengthOf(blocks: RichText[]): number {
  const sections = blocks
    .filter(({ type }) => type === "rich_text")
    .flatMap((rich) => rich.elements as { elements: { text?: string }[] }[]);
  return sections.flatMap((section) => section.elements).reduce((sum, { text = "" }) => sum + text.length, 0);
}

export const messageBlocks = z
  .array(z.discriminatedUnion("type", [richText, context, actions, chart]))
  .min(1)
  .max(50)
  .refine((blocks) => lengthOf(blocks) <= 12_000, "over 12,000 characters in one message");

export type Blocks = z.infer<typeof messageBlocks>;

export const modal = z.strictObject({
  type: z.literal("modal"),
  callback_id: text(255),
  private_metadata: z.string().max(3000),
  title: plain(24),
  submit: plain(24),
  blocks: z.array(input).min(1).max(100),
});

export const homeView = z.strictObject({
  type: z.literal("home"),
  blocks: z.array(z.discriminatedUnion("type", [richText, context, actions])).max(100),
});
