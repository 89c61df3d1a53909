// The vector index of a large store. It is ordinary rows, so it is built in short statements, filtered like any
// others, and carried by a backup. An HNSW graph holds the embedded database for minutes to build or to vacuum.

import { pacedBatches } from "../runtime/batches.ts";
import { type Database, type Queryable, queryOne, sql } from "../store/database.ts";
import { type DocumentSet, isInSet } from "./corpus.ts";
import { SKETCH_BITS, sketchOf } from "./sketch.ts";
import { type EmbeddedPassage, fromBinary } from "./vector-format.ts";

/** With fewer vectors, comparing them all takes no longer than reranking two passages. */
const LEAST_SKETCHED = 20_000;
const AVERAGED_VECTORS = 2_000;
const BATCH = 100;

export interface Centre {
  id: number;
  values: number[];
  complete: boolean;
}

export async function findCentre(db: Queryable, model: string): Promise<Centre | undefined> {
  const [centre] = await db.query<Centre>(sql`
    select id, to_json(centre) as values, complete from footnote.centres where model = ${model}`);
  return centre;
}

export async function saveSketches(tx: Queryable, centre: Centre, passages: EmbeddedPassage[]): Promise<void> {
  const rows = passages
    .filter(({ vector }) => vector.length === centre.values.length)
    .map(({ id, vector }) => ({ passage_id: id, ...sketchOf(vector, centre.values) }));
  await tx.query(sql`
    insert into footnote.sketches (passage_id, document_id, centre_id, radius, bits)
    select passage_id, v.document_id, ${centre.id}, new.radius, new.bits
    from json_to_recordset(${JSON.stringify(rows)}) as new (passage_id int, radius real, bits varbit)
    join footnote.vectors v using (passage_id) where passage_id = any(${rows.map(({ passage_id }) => passage_id)})
    for key share of v
    on conflict (passage_id) do update
      set centre_id = excluded.centre_id, radius = excluded.radius, bits = excluded.bits`);
}

/** The passages whose vectors are likeliest to be nearest. The filter comes first, so a narrow one costs no recall. */
export async function shortlist(
  tx: Queryable,
  centre: Centre,
  vector: Float32Array,
  documents: DocumentSet,
  limit: number,
): Promise<number[]> {
  const { radius, bits } = sketchOf(vector, centre.values);
  // The squared distance by the law of cosines, less what all passages share, with π/2 - θ for cos θ.
  const aBit = (2 * radius * Math.PI) / SKETCH_BITS;
  const { ids } = await queryOne<{ ids: number[] }>(
    tx,
    sql`
      select to_json(array(
        select passage_id from footnote.sketches where centre_id = ${centre.id} and ${isInSet(documents)}
        order by radius * (radius + ${aBit}::float8 * ((bits <~> ${bits}::varbit) - ${SKETCH_BITS / 2}))
        limit ${limit})) as ids`,
  );
  return ids;
}

export interface SketchOptions {
  signal?: AbortSignal | undefined;
  /** How many vectors make a store large. */
  least?: number;
}

/** In a large store, sketches the vectors that were saved before it had a centre. */
export async function sketchPending(db: Database, model: string, options: SketchOptions = {}): Promise<void> {
  const { signal, least = LEAST_SKETCHED } = options;
  const centre = (await findCentre(db, model)) ?? (await createCentre(db, model, least));
  if (!centre) return;
  const { ids } = await queryOne<{ ids: number[] }>(
    db,
    sql`
      select to_json(array(
        select passage_id from footnote.vectors where model = ${model}
        except select passage_id from footnote.sketches where centre_id = ${centre.id} order by 1)) as ids`,
  );
  for await (const batch of pacedBatches(ids, BATCH)) {
    if (signal?.aborted) return;
    await db.transaction(async (tx) => saveSketches(tx, centre, await readVectors(tx, model, batch)));
  }
  if (centre.complete) return;
  await db.query(sql`vacuum (analyze) footnote.sketches`);
  await db.query(sql`update footnote.centres set complete = true where id = ${centre.id}`);
}

function createCentre(db: Database, model: string, least: number): Promise<Centre | undefined> {
  const own = sql`footnote.vectors where model = ${model}`;
  return db.transaction(async (tx) => {
    const { count } = await queryOne<{ count: number }>(tx, sql`select count(*)::int from ${own}`);
    if (count < least) return undefined;
    await tx.query(sql`
      insert into footnote.centres (model, centre)
      select ${model}, avg(embedding)::real[] from footnote.vectors
      where passage_id = any(array(
        select passage_id from ${own} order by hashint4(passage_id) limit ${AVERAGED_VECTORS}))
      group by vector_dims(embedding) order by count(*) desc limit 1
      on conflict (model) do nothing`);
    return findCentre(tx, model);
  });
}

async function readVectors(tx: Queryable, model: string, ids: number[]): Promise<EmbeddedPassage[]> {
  const rows = await tx.query<{ id: number; bytes: Buffer }>(sql`
    select passage_id as id, vector_send(embedding) as bytes from footnote.vectors
    where passage_id = any(${ids}) and model = ${model}`);
  return rows.map(({ id, bytes }) => ({ id, vector: fromBinary(bytes) }));
}
