// The form that Discord demands of a request's body. Unknown fields, which it would ignore, are refused too.
import { z } from "zod";

const text = (most: number) => z.string().min(1).max(most);
const id = z.string().regex(/^\d+$/);
const distinct = <Item>(keyOf: (item: Item) => unknown) =>
  [(items: Item[]) => new Set(items.map(keyOf)).size === items.length, "must be distinct"] as const;

const button = z.strictObject({
  type: z.literal(2),
  style: z.int().min(1).max(4),
  label: text(80),
  custom_id: text(100),
});
const buttons = z
  .array(button)
  .min(1)
  .max(5)
  .refine(...distinct((one: { custom_id: string }) => one.custom_id));
const embed = z.strictObject({ title: text(256).optional(), description: text(4_096).optional() });
const embedsLength = (embeds: z.infer<typeof embed>[]) =>
  embeds.reduce((sum, { title = "", description = "" }) => sum + title.length + description.length, 0);

export const editedMessage = z.strictObject({
  content: z.string().max(2_000).optional(),
  embeds: z
    .array(embed)
    .max(10)
    .refine((embeds) => embedsLength(embeds) <= 6_000, "over 6,000 in all")
    .optional(),
  flags: z.int().optional(),
  components: z
    .array(z.strictObject({ type: z.literal(1), components: buttons }))
    .max(5)
    .optional(),
  attachments: z
    .array(z.strictObject({ id, filename: text(1_024), description: text(1_024).optional() }))
    .max(10)
    .optional(),
  allowed_mentions: z
    .strictObject({
      parse: z.array(z.enum(["users", "roles", "everyone"])).optional(),
      users: z
        .array(id)
        .max(100)
        .refine(...distinct((user: string) => user))
        .optional(),
      replied_user: z.boolean().optional(),
    })
    .optional(),
});

export const newMessage = editedMessage.extend({
  nonce: text(25).optional(),
  enforce_nonce: z.boolean().optional(),
  message_reference: z.strictObject({ message_id: id, fail_if_not_exists: z.boolean().optional() }).optional(),
});

export const newThread = z.strictObject({ name: text(100) });

const field = { custom_id: text(100), required: z.boolean() };
const input = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal(4), ...field, style: z.int().min(1).max(2), max_length: z.int().max(4_000) }),
  z
    .strictObject({
      type: z.literal(3),
      ...field,
      options: z
        .array(z.strictObject({ label: text(100), value: text(100) }))
        .min(1)
        .max(25),
      min_values: z.int().min(0),
      max_values: z.int().min(1),
    })
    .refine(({ required, min_values }) => !required || min_values > 0, "a required menu takes at least one")
    .refine(({ options, max_values }) => max_values <= options.length, "takes more than it offers"),
]);
const modal = z.strictObject({
  custom_id: text(100),
  title: text(45),
  components: z
    .array(z.strictObject({ type: z.literal(18), label: text(45), component: input }))
    .min(1)
    .max(5),
});
export type Modal = z.infer<typeof modal>;

export const RESPONSE = { thinking: 5, silent: 6, modal: 9 } as const;
export const interactionResponse = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal(RESPONSE.thinking), data: z.strictObject({ flags: z.literal(64) }).optional() }),
  z.strictObject({ type: z.literal(RESPONSE.silent) }),
  z.strictObject({ type: z.literal(RESPONSE.modal), data: modal }),
]);

const name = z.string().regex(/^[-_\p{Ll}\p{Lo}\p{N}]{1,32}$/u);
const byName = distinct((one: { name: string }) => one.name);
const option = z.strictObject({
  type: z.int().min(3).max(11),
  name,
  description: text(100),
  required: z.boolean().optional(),
  choices: z
    .array(z.strictObject({ name: text(100), value: text(100) }))
    .max(25)
    .optional(),
});
const options = z
  .array(option)
  .max(25)
  .refine(...byName)
  .refine(
    (all) => all.every(({ required }, i) => !required || i === 0 || all[i - 1]?.required),
    "required ones go first",
  );
const subcommand = z.strictObject({ type: z.literal(1), name, description: text(100), options });
const reach = { contexts: z.array(z.int().max(2)).optional(), integration_types: z.array(z.int().max(1)).optional() };

export const commands = z
  .array(
    z.discriminatedUnion("type", [
      z.strictObject({
        type: z.literal(1),
        name,
        description: text(100),
        options: z
          .array(subcommand)
          .max(25)
          .refine(...byName),
        ...reach,
      }),
      z.strictObject({ type: z.literal(3), name: text(32), ...reach }),
    ]),
  )
  .max(100);
