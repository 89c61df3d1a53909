import { type Queryable, sql } from "../store/database.ts";

export interface Ballot {
  answerId: string;
  person: string;
  vote: "up" | "down";
  via: "button" | "reaction";
  /** When the person acted. Events may be handled out of order, and the later act counts. */
  at: Date;
}

/** A person has one vote on an answer, and may change it. */
export async function castVote(db: Queryable, { answerId, person, vote, via, at }: Ballot): Promise<void> {
  await db.query(sql`
    insert into footnote.votes as old (answer_id, person, vote, via, voted_at)
    select id, ${person}, ${vote}, ${via}, ${at} from footnote.answers where id = ${answerId}
    on conflict (answer_id, person) do update set vote = excluded.vote, via = excluded.via, voted_at = excluded.voted_at
      where excluded.voted_at >= old.voted_at`);
}

/** Withdraws that very vote. One that has replaced it stands. */
export async function withdrawVote(db: Queryable, { answerId, person, vote, via, at }: Ballot): Promise<void> {
  await db.query(sql`
    insert into footnote.votes as old (answer_id, person, vote, via, voted_at)
    select id, ${person}, null, ${via}, ${at} from footnote.answers where id = ${answerId}
    on conflict (answer_id, person) do update set vote = null, voted_at = excluded.voted_at
      where excluded.voted_at >= old.voted_at and old.vote = ${vote} and old.via = ${via}`);
}
