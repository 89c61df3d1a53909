declare module "seek-bzip" {
  export function decode(
    input: { readByte(): number; eof(): boolean; read(into: Uint8Array, offset: number, length: number): number },
    output: { writeByte(byte: number): void },
    multistream: boolean,
  ): void;
}
