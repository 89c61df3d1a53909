/** An encoded field of a Protocol Buffers message. It stays in pieces, so that weights are copied only once. */
export type Field = Uint8Array[];

const VARINT = 0;
const BYTES = 2;
const FIXED_32 = 5;

function varint(value: number): Uint8Array {
  const bytes: number[] = [];
  let rest = value;
  for (; rest > 127; rest = Math.floor(rest / 128)) bytes.push((rest % 128) | 128);
  return Uint8Array.from([...bytes, rest]);
}

const tag = (field: number, wireType: number): Uint8Array => varint(field * 8 + wireType);

/** `value` must not be negative. */
export function integer(field: number, value: number): Field {
  return [tag(field, VARINT), varint(value)];
}

export function float(field: number, value: number): Field {
  const bytes = Buffer.alloc(4);
  bytes.writeFloatLE(value);
  return [tag(field, FIXED_32), bytes];
}

export function message(field: number, ...fields: Field[]): Field {
  const pieces = fields.flat();
  return [tag(field, BYTES), varint(pieces.reduce((sum, { length }) => sum + length, 0)), ...pieces];
}

export function string(field: number, value: string): Field {
  return message(field, [Buffer.from(value)]);
}
