import { describe, expect, it } from "vitest";
import { type Announcement, announce } from "../../../src/quality/announcements.ts";
import { sql } from "../../../src/store/database.ts";
import { PLATFORMS } from "./platforms.ts";
import { useTeam } from "./team.ts";

const QUESTION = "What does the parking permit cost?";

function prose(length: number) {
  let text = "";
  for (let i = 0; text.length < length; i++) text += `Sentence number ${i} says a little more. `;
  return `${text.slice(0, length - 1).trimEnd()}.`;
}

describe.each(PLATFORMS)("messages on %s", (name, open) => {
  const team = useTeam(open);

  /** Has the bot say something more in the thread of an answer, and gives the messages that it took. */
  async function inThread(
    content: Pick<Announcement, "markdown" | "chart">,
    meanwhile = async (_channel: string) => {},
  ) {
    const [user, channel] = [team.chat.addPerson(), team.chat.addChannel()];
    const { said } = await team.ask(user, channel, QUESTION);
    await meanwhile(channel);
    const [{ id = "" } = {}] = await team.query<{ id: string }>(
      sql`select id from footnote.answers where asker like ${`%${user}`}`,
    );
    await announce(team.app.db, { key: id, to: { answerId: id }, ...content });
    await team.settled();
    return { user, posted: team.chat.thread(said).slice(1) };
  }

  it("posts 2,001, 3,001 and 14,000 characters whole, split between sentences, with code intact", async () => {
    const code = Array.from({ length: 300 }, (_, i) => `select ${i} from t;`).join("\n");
    const texts = [2_001, 3_001, 14_000].map(prose);
    const { posted } = await inThread({ markdown: `${texts.join("\n\n")}\n\n\`\`\`\n${code}\n\`\`\`` });
    const squeezed = (text: string) => text.replace(/\s+/g, "");
    expect(posted.length).toBeGreaterThan(1);
    expect(squeezed(posted.map(({ text }) => text).join(""))).toBe(squeezed(texts.join("") + code));
    expect(squeezed(posted.flatMap((message) => message.code).join(""))).toBe(squeezed(code));
    for (const { text } of posted) expect(text.trimEnd()).toMatch(/[.;]$/);
  });

  it("keeps the numbers of a list that starts at 3, and draws a series", async () => {
    const chart = {
      kind: "bar" as const,
      title: "Sales",
      labels: ["May", "June"],
      series: [{ name: "sum", values: [1, 2] }],
    };
    const { posted } = await inThread({ markdown: "3. Sign it\n4. Send it", chart });
    expect(posted).toMatchObject([{ text: "3. Sign it\n4. Send it", hasChart: true }]);
  });

  it("tells the asker alone when outsiders have joined the channel since the answer", async () => {
    const { user, posted } = await inThread({ markdown: "It is 45 euros now." }, (channel) =>
      team.chat.admit(team.chat.addPerson("guest"), channel),
    );
    expect(posted).toEqual([]);
    expect(team.chat.whispers(user)).toMatchObject([{ text: "It is 45 euros now." }]);
  });

  it("posts an announcement in a channel once", async () => {
    const channel = team.chat.addChannel();
    for (const isNew of [true, false]) {
      expect(
        await announce(team.app.db, {
          key: "week 1",
          to: { channel: `${name}:${channel}` },
          markdown: "A quiet week.",
        }),
      ).toBe(isNew);
      await team.settled();
    }
    expect(team.chat.posts(channel)).toMatchObject([{ text: "A quiet week." }]);
  });
});
