import { type Queryable, sql } from "../store/database.ts";

export interface ChannelSettings {
  /** Narrows what is searched. Null for all that the channel may see. */
  collections: string[] | null;
  /** Whom "Ask a person" calls. */
  experts: string[];
  answersUnmentioned: boolean;
  web: boolean;
}

const DEFAULTS: ChannelSettings = { collections: null, experts: [], answersUnmentioned: false, web: false };

export async function channelSettings(db: Queryable, place: string): Promise<ChannelSettings> {
  const [settings] = await db.query<ChannelSettings>(sql`
    select collections, experts, answers_unmentioned as "answersUnmentioned", web
    from footnote.channels where place = ${place}`);
  return settings ?? DEFAULTS;
}

export async function saveChannelSettings(db: Queryable, place: string, settings: ChannelSettings): Promise<void> {
  await db.query(sql`
    insert into footnote.channels (place, collections, experts, answers_unmentioned, web)
    values (${place}, ${settings.collections}, ${settings.experts}, ${settings.answersUnmentioned}, ${settings.web})
    on conflict (place) do update set collections = excluded.collections, experts = excluded.experts,
      answers_unmentioned = excluded.answers_unmentioned, web = excluded.web`);
}
