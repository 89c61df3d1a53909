// R's serialisation, versions 2 and 3, as "R Internals" describes it. Code is read only to get past it, and never run.
import type { DecodeString } from "../strings.ts";
import { expandAltrep } from "./altrep.ts";
import { type Input, openInput } from "./input.ts";
import { NOTHING, type RObject } from "./objects.ts";

// biome-ignore format: a table
const TYPE = {
  symbol: 1, pairlist: 2, closure: 3, environment: 4, promise: 5, call: 6, special: 7, builtin: 8, string: 9,
  logical: 10, integer: 13, double: 14, complex: 15, character: 16, dots: 17, list: 19, expression: 20, bytecode: 21,
  pointer: 22, weakReference: 23, raw: 24, s4: 25, altrep: 238, attributedPairlist: 239, attributedCall: 240,
  repeatedCode: 243, definedCode: 244, persistent: 247, package: 248, namespace: 249, reference: 255,
};
/** NULL, the standard environments, and the markers for a missing argument and an unbound value. */
const CONSTANTS = [241, 242, 250, 251, 252, 253, 254];
const LINKED = [TYPE.pairlist, TYPE.closure, TYPE.promise, TYPE.call, TYPE.dots];
const CODE_CELLS = [TYPE.pairlist, TYPE.call, TYPE.attributedPairlist, TYPE.attributedCall, TYPE.definedCode];
const FLAG = { attributes: 1 << 9, tag: 1 << 10, latin1: 1 << 14, utf8: 1 << 15 };

export function unserialize(bytes: Uint8Array, decode: DecodeString): RObject {
  const input = openInput(bytes);
  const [version] = input.ints(3);
  if (version !== 2 && version !== 3) throw new Error(`it has the unknown version ${version}`);
  const native = version === 3 ? input.string(input.int()).toString("latin1") : undefined;
  return new Unserializer(input, (text, encoding = native) => decode(text, encoding)).item();
}

class Unserializer {
  private readonly input: Input;
  private readonly decode: DecodeString;
  private readonly references: RObject[] = [];

  constructor(input: Input, decode: DecodeString) {
    this.input = input;
    this.decode = decode;
  }

  item(flags = this.input.int()): RObject {
    const { input } = this;
    const type = flags & 0xff;
    if (CONSTANTS.includes(type)) return NOTHING;
    if (LINKED.includes(type)) return this.linked(flags);
    switch (type) {
      case TYPE.reference: {
        const known = this.references[(flags >>> 8 || input.int()) - 1];
        if (!known) throw new Error("it refers to an object that it doesn't hold");
        return known;
      }
      case TYPE.symbol:
        return this.remember({ type: "symbol", text: textOf(this.item()) });
      case TYPE.persistent:
      case TYPE.package:
      case TYPE.namespace:
        input.int();
        this.items(input.int());
        return this.remember(NOTHING);
      case TYPE.environment:
        input.int();
        this.remember(NOTHING);
        this.items(4);
        return NOTHING;
      case TYPE.altrep:
        return { ...expandAltrep(this.item(), this.item()), attributes: this.attributes() };
      default: {
        const content = this.content(type, flags);
        return flags & FLAG.attributes ? { ...content, attributes: this.attributes() } : content;
      }
    }
  }

  private content(type: number, flags: number): RObject {
    const { input } = this;
    switch (type) {
      case TYPE.string: {
        const length = input.int();
        const encoding = flags & FLAG.utf8 ? "utf-8" : flags & FLAG.latin1 ? "latin1" : undefined;
        return { type: "string", text: length === -1 ? null : this.decode(input.string(length), encoding) };
      }
      case TYPE.logical:
        return { type: "logical", values: input.ints(this.length()) };
      case TYPE.integer:
        return { type: "integer", values: input.ints(this.length()) };
      case TYPE.raw:
        return { type: "integer", values: input.raw(this.length()) };
      case TYPE.double:
        return { type: "double", values: input.doubles(this.length()) };
      case TYPE.complex:
        return { type: "complex", values: input.doubles(2 * this.length()) };
      case TYPE.character:
        return { type: "character", values: input.list(this.length(), () => textOf(this.item())) };
      case TYPE.list:
      case TYPE.expression:
        return { type: "list", values: this.items(this.length()) };
      default:
        this.passOver(type);
        return NOTHING;
    }
  }

  private passOver(type: number): void {
    if (type === TYPE.special || type === TYPE.builtin) this.input.string(this.input.int());
    else if (type === TYPE.pointer || type === TYPE.weakReference) {
      this.remember(NOTHING);
      if (type === TYPE.pointer) this.items(2);
    } else if (type === TYPE.bytecode) {
      this.input.int();
      this.bytecode();
    } else if (type !== TYPE.s4) throw new Error(`it holds an object of the unknown type ${type}`);
  }

  /** Follows the links in a loop, since a workspace may hold more objects than the stack has room for. */
  private linked(first: number): RObject {
    const [values, tags]: [RObject[], string[]] = [[], []];
    let flags = first;
    for (; LINKED.includes(flags & 0xff); flags = this.input.int()) {
      if (flags & FLAG.attributes) this.item();
      tags.push((flags & FLAG.tag ? textOf(this.item()) : null) ?? "");
      values.push(this.item());
    }
    this.item(flags);
    return (first & 0xff) === TYPE.pairlist ? { type: "pairlist", values, tags } : NOTHING;
  }

  private bytecode(): void {
    this.item();
    this.input.list(this.input.int(), () => {
      const type = this.input.int();
      return type === TYPE.bytecode ? this.bytecode() : this.code(type);
    });
  }

  /** A constant of compiled code. Its calls are stored apart from other objects, so that they can share parts. */
  private code(first: number): void {
    let type = first;
    for (; CODE_CELLS.includes(type); type = this.input.int()) {
      const cell = type === TYPE.definedCode ? this.input.ints(2)[1] : type;
      if (cell === TYPE.attributedCall || cell === TYPE.attributedPairlist) this.item();
      this.item();
      this.code(this.input.int());
    }
    if (type === TYPE.repeatedCode) this.input.int();
    else this.item();
  }

  private attributes(): Map<string, RObject> {
    const list = this.item();
    return new Map(list.type === "pairlist" ? list.values.map((value, i) => [list.tags[i] ?? "", value]) : []);
  }

  private items(count: number): RObject[] {
    return this.input.list(count, () => this.item());
  }

  private length(): number {
    const length = this.input.int();
    return length === -1 ? this.input.int() * 2 ** 32 + (this.input.int() >>> 0) : length;
  }

  private remember(object: RObject): RObject {
    this.references.push(object);
    return object;
  }
}

const textOf = (object: RObject): string | null => ("text" in object ? object.text : null);
