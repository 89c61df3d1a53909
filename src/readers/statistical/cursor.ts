/** Reads through a binary file. Every length that the file gives is checked against what is left before it is used. */
export class Cursor {
  readonly buffer: Buffer;
  readonly littleEndian: boolean;
  private readonly view: DataView;
  position = 0;

  constructor(bytes: Uint8Array, littleEndian: boolean) {
    this.buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.littleEndian = littleEndian;
  }

  get left(): number {
    return this.buffer.length - this.position;
  }

  seek(position: number): this {
    this.position = 0;
    this.skip(position);
    return this;
  }

  /** Gives the position that it moved on from. */
  skip(length: number): number {
    if (!(length >= 0 && length <= this.left)) throw new Error("it ends before its contents do");
    this.position += length;
    return this.position - length;
  }

  bytes(length: number): Buffer {
    return this.buffer.subarray(this.skip(length), this.position);
  }

  /** A cursor over the next bytes alone. */
  part(length: number): Cursor {
    return new Cursor(this.bytes(length), this.littleEndian);
  }

  ascii(length: number): string {
    return this.bytes(length).toString("latin1");
  }

  expect(text: string): void {
    if (this.ascii(text.length) !== text) throw new Error(`${text} is missing`);
  }

  /** Reads `count` items of at least a byte each. */
  list<Item>(count: number, item: (index: number) => Item): Item[] {
    this.position = this.skip(count);
    return Array.from({ length: count }, (_, index) => item(index));
  }

  /** An unsigned integer of up to 8 bytes. */
  uint(size: number): number {
    const at = this.skip(size);
    if (size === 8) return Number(this.view.getBigUint64(at, this.littleEndian));
    return this.littleEndian ? this.buffer.readUIntLE(at, size) : this.buffer.readUIntBE(at, size);
  }

  int8(): number {
    return this.view.getInt8(this.skip(1));
  }

  int16(): number {
    return this.view.getInt16(this.skip(2), this.littleEndian);
  }

  int32(): number {
    return this.view.getInt32(this.skip(4), this.littleEndian);
  }

  float32(): number {
    return this.view.getFloat32(this.skip(4), this.littleEndian);
  }

  float64(): number {
    return this.view.getFloat64(this.skip(8), this.littleEndian);
  }
}

export function untilNul(bytes: Buffer): Buffer {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}
