// The few messages of onnx.proto that a BERT needs. The numbers are that file's field numbers and type codes.
import { type Field, float, integer, message, string } from "./protobuf.ts";

const TYPES = { Float32Array: 1, Int8Array: 3, Int32Array: 6 } as const;
const ATTRIBUTE = { float: 1, integer: 2 } as const;
const IR_VERSION = 8;
const OPSET = 17;
const FUSED_DOMAIN = "com.microsoft";

type Values = Float32Array | Int8Array | Int32Array;
type Attributes = Record<string, number>;

export interface Operation {
  inputs: string[];
  attributes?: Attributes;
  outputs?: number;
}

function attribute([name, value]: [string, number]): Field {
  const typed = (type: number, ...fields: Field[]): Field => message(5, string(1, name), ...fields, integer(20, type));
  return Number.isInteger(value)
    ? typed(ATTRIBUTE.integer, integer(3, value))
    : typed(ATTRIBUTE.float, float(2, value));
}

function valueInfo(field: number, name: string, type: number): Field {
  return message(field, string(1, name), message(2, message(1, integer(1, type))));
}

/** An ONNX model under construction. Each method returns the names of the values that it adds. */
export class OnnxGraph {
  readonly #fields: Field[] = [];
  #values = 0;

  input(name: string): string {
    this.#fields.push(valueInfo(11, name, TYPES.Int32Array));
    return name;
  }

  constant(values: Values, shape: number[] = [values.length]): string {
    const name = `v${this.#values++}`;
    const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
    const dimensions = shape.map((size) => integer(1, size));
    const type = integer(2, TYPES[values[Symbol.toStringTag]]);
    this.#fields.push(message(5, ...dimensions, type, string(8, name), message(9, [bytes])));
    return name;
  }

  /** One of ONNX's own operators. */
  standard(operator: string, operation: Operation): [string, ...string[]] {
    return this.#node("", operator, operation);
  }

  /** One of ONNX Runtime's operators, each of which does the work of several. */
  fused(operator: string, operation: Operation): string {
    return this.#node(FUSED_DOMAIN, operator, operation)[0];
  }

  /** The model's file, with `value` as its only output. */
  finish(output: string, value: string): Buffer {
    const rename = message(1, string(1, value), string(2, output), string(4, "Identity"));
    const graph = message(7, string(2, "bert"), ...this.#fields, rename, valueInfo(12, output, TYPES.Float32Array));
    const opsets = [message(8, integer(2, OPSET)), message(8, string(1, FUSED_DOMAIN), integer(2, 1))];
    return Buffer.concat([integer(1, IR_VERSION), graph, ...opsets].flat());
  }

  #node(domain: string, operator: string, { inputs, attributes = {}, outputs = 1 }: Operation): [string, ...string[]] {
    const first = `v${this.#values++}`;
    const names: [string, ...string[]] = [first, ...Array.from({ length: outputs - 1 }, (_, i) => `${first}_${i}`)];
    const ends = [...inputs.map((name) => string(1, name)), ...names.map((name) => string(2, name))];
    const settings = Object.entries(attributes).map(attribute);
    this.#fields.push(message(1, ...ends, string(4, operator), ...settings, string(7, domain)));
    return names;
  }
}
