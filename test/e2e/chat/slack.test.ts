import { beforeAll, describe, expect, it } from "vitest";
import { sql } from "../../../src/store/database.ts";
import { fakeSlack } from "../../fakes/slack/fake-slack.ts";
import { signedRequest } from "../../fakes/slack/server.ts";
import { useTeam } from "./team.ts";

const QUESTION = "What does the parking permit cost?";

describe("Slack over HTTP", () => {
  const team = useTeam(() => fakeSlack({ socketMode: false }));
  let [user, channel] = ["", ""];
  beforeAll(() => {
    team.chat.bot.url = team.url;
    [user, channel] = [team.chat.addPerson(), team.chat.addChannel()];
  });

  it("answers a mention once, and takes a vote", async () => {
    const reply = await team.ask(user, channel, QUESTION);
    await team.chat.redeliver(reply.said);
    await team.privately(user, () => team.chat.click(user, reply, "👍"));
    expect(team.chat.thread(reply.said)).toMatchObject([{ text: expect.stringContaining("40 euros") }]);
    expect(await team.query(sql`select vote from footnote.votes`)).toEqual([{ vote: "up" }]);
  });

  it("meets Slack's challenge, and refuses a wrong or stale signature", async () => {
    const send = (options = {}) =>
      signedRequest(team.url, "events_api", { type: "url_verification", challenge: "abc" }, options);
    expect(await (await send()).json()).toEqual({ challenge: "abc" });
    expect((await send({ secret: "another" })).status).toBe(401);
    expect((await send({ ageSeconds: 400 })).status).toBe(401);
    expect((await fetch(`${team.url}/slack/events`)).status).toBe(404);
  });

  it("does not acknowledge a question that it could not record, and answers Slack's retry", async () => {
    await team.query(sql`alter table footnote.chat_events add constraint full_disk check (false) not valid`);
    await expect(team.chat.say({ user, channel, text: QUESTION, mention: true })).rejects.toThrow(
      "The bot answered 500",
    );
    await team.query(sql`alter table footnote.chat_events drop constraint full_disk`);
    const said = { channel, id: team.chat.workspace.messages.at(-1)?.ts ?? "" };
    await team.chat.redeliver(said);
    await team.settled();
    expect(team.chat.thread(said)).toHaveLength(1);
  });

  it("says that something went wrong, and no more, when answering keeps failing", async () => {
    await team.query(sql`alter table footnote.answers add constraint secret_name check (false) not valid`);
    const { text } = await team.ask(user, channel, QUESTION);
    await team.query(sql`alter table footnote.answers drop constraint secret_name`);
    expect(text).toBe("Something went wrong on my side. Please try again in a moment.");
  });

  it.each([
    ["lsit", /There is no command lsit.*\/kb list/s],
    ["", /\/kb ask QUESTION/],
    ["ask", /The question is missing/],
    ["channel web:maybe", /web must be on or off/],
  ])("helps with /kb %s", async (typed, help) => {
    expect((await team.privately(user, () => team.chat.slash(user, channel, typed))).text).toMatch(help);
  });

  it("shares a file from a private channel when its owner ticks the box", async () => {
    const { text } = await team.privately(user, async () => {
      await team.chat.slash(user, team.chat.addChannel({ private: true }), "ingest");
      await team.chat.submitModal(user, { collection: "team" }, [
        { name: "gym.txt", content: "The gym closes at ten." },
      ]);
    });
    expect(text).toContain("Visible to the whole team");
  });

  it("keeps a private channel's documents closed when the channel is made public", async () => {
    const board = team.chat.addChannel({ private: true });
    await team.add(user, board, { name: "safe.txt", content: "The safe code is 5150." });
    expect((await team.ask(user, board, "What is the safe code?")).text).toContain("5150");
    Object.assign(team.chat.workspace.channels.get(board) ?? {}, { private: false });
    await team.chat.admit(team.chat.addPerson(), board);
    expect((await team.ask(user, board, "What is the safe code?")).text).not.toContain("5150");
  });

  it("treats a member as a guest from the moment that they become one", async () => {
    const leaver = team.chat.addPerson();
    const direct = team.chat.directChannel(leaver);
    expect((await team.ask(leaver, direct, QUESTION)).text).toContain("40 euros");
    const profile = Object.assign(team.chat.workspace.users.get(leaver) ?? {}, { is_restricted: true });
    await team.chat.emit("user_change", direct, { type: "user_change", user: profile });
    expect((await team.ask(leaver, direct, QUESTION)).text).not.toContain("40 euros");
  });

  it("shows on the Home tab what the person may ask about, and how", async () => {
    const home = await team.chat.openHome(user);
    expect(home.text).toMatch(/handbook\.md: .*Holidays.*Mention me with a question/s);
    expect((await team.chat.openHome(team.chat.addPerson("guest"))).text).not.toContain("handbook");
  });
});
