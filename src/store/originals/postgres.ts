import { type Queryable, sql } from "../database.ts";
import type { Originals } from "./originals.ts";

// Bytes arrive as hexadecimal text, and a large file in one piece would pass the longest string that Node can hold.
const PIECE_BYTES = 16 * 1024 * 1024;

export function postgresOriginals(db: Queryable): Originals {
  return {
    async put(sha256, bytes) {
      await db.query(sql`insert into footnote.originals values (${sha256}, ${bytes}) on conflict do nothing`);
    },
    async get(sha256) {
      const pieces: Buffer[] = [];
      for (let start = 1; ; start += PIECE_BYTES) {
        const [row] = await db.query<{ piece: Buffer }>(sql`
          select substring(bytes from ${start}::int for ${PIECE_BYTES}::int) as piece
          from footnote.originals where sha256 = ${sha256}`);
        if (!row) return undefined;
        pieces.push(row.piece);
        if (row.piece.length < PIECE_BYTES) return Buffer.concat(pieces);
      }
    },
    async delete(sha256) {
      await db.query(sql`delete from footnote.originals where sha256 = ${sha256}`);
    },
  };
}
