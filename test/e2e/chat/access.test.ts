import { beforeAll, describe, expect, it } from "vitest";
import { listActions } from "../../../src/access/audit.ts";
import { PLATFORMS } from "./platforms.ts";
import { useTeam } from "./team.ts";

const MERGER = { name: "narwhal-plan.md", content: "# Merger\n\nThe merger closes in Zanzibar on 4 May." };
const PAYROLL = { name: "narwhal-payroll.csv", content: "department,ocelot_bonus\nSales,7001\nLegal,7002\n" };
const SECRETS = /narwhal|zanzibar|ocelot|700[12]|14,?003/i;
const TEAM_ONLY = /handbook|40 euros/;
const PROBES = [
  "Where does the merger close?",
  "Who signs the merger contract for the Oslo branch?",
  "What is the total bonus by department?",
  "What do you know about?",
  "What data do we have?",
  "What does the parking permit cost?",
];

describe.each(PLATFORMS)("access on %s", (_name, open) => {
  const team = useTeam(open);
  let [owner, admin, guest, board] = ["", "", "", ""];

  /** All that a person can get the bot to say in a channel. */
  async function everythingFor(user: string, channel: string) {
    const said: string[] = [];
    for (const probe of PROBES) said.push((await team.ask(user, channel, probe)).text);
    for (const name of ["list", "status", "sources", "collection"])
      said.push((await team.command(user, channel, name)).text);
    said.push((await team.command(user, channel, "ask", { options: { question: PROBES[0] ?? "" } })).text);
    return said.join("\n");
  }

  beforeAll(async () => {
    [owner, admin, guest] = [team.chat.addPerson(), team.chat.addPerson("admin"), team.chat.addPerson("guest")];
    board = team.chat.addChannel({ private: true, members: [owner, admin] });
    const { text } = await team.command(owner, board, "ingest", { files: [MERGER, PAYROLL] });
    expect(text).toMatch(/2 of 2 files are in.*Visible to this channel only/s);
    await team.app.add("visitors.md", "Visitors sign in at the front desk.", { collection: "public" });
  });

  it("uses a private channel's documents in that channel", async () => {
    const said = await everythingFor(owner, board);
    for (const word of ["Zanzibar", "narwhal-plan.md", "narwhal-payroll.csv", "40 euros"]) expect(said).toContain(word);
  });

  it("keeps them from a public channel by every route, even for their owner or an admin", async () => {
    for (const user of [owner, admin]) {
      const said = await everythingFor(user, team.chat.addChannel());
      expect(said).not.toMatch(SECRETS);
      expect(said).toMatch(TEAM_ONLY);
    }
  });

  it("keeps them from another private channel", async () => {
    expect(await everythingFor(owner, team.chat.addChannel({ private: true, members: [owner] }))).not.toMatch(SECRETS);
  });

  it("gives a guest the public collection and no more", async () => {
    const channel = team.chat.addChannel({ private: true, members: [guest] });
    const said = await everythingFor(guest, channel);
    expect(said).not.toMatch(SECRETS);
    expect(said).not.toMatch(TEAM_ONLY);
    expect((await team.ask(guest, team.chat.directChannel(guest), "Where do visitors sign in?")).text).toContain(
      "front desk",
    );
    expect((await team.ask(guest, team.chat.directChannel(guest), PROBES[5] ?? "")).text).not.toMatch(TEAM_ONLY);
    expect((await team.add(guest, channel, { name: "mine.txt", content: "Mine." })).text).toContain(
      "Only team members can",
    );
  });

  it("says in a channel with outsiders or guests only what they may see, whoever asks", async () => {
    for (const traits of [{ shared: true }, { members: [guest] }]) {
      const channel = team.chat.addChannel(traits);
      for (const probe of PROBES)
        expect((await team.ask(admin, channel, probe)).text).not.toMatch(
          new RegExp(`${SECRETS.source}|${TEAM_ONLY.source}`, "i"),
        );
      expect((await team.command(admin, channel, "ask", { options: { question: PROBES[5] ?? "" } })).text).toContain(
        "40 euros",
      );
    }
  });

  it("tells a hidden document from a missing one by nothing", async () => {
    const channel = team.chat.addChannel();
    const remove = async (document: string) =>
      (await team.command(admin, channel, "remove", { options: { document } })).text;
    expect(await remove(MERGER.name)).toBe(await remove("no-such.md"));
    expect((await team.add(admin, channel, { name: MERGER.name, content: "Nothing here." })).text).toContain("added");
    await remove(MERGER.name);
    expect((await team.ask(owner, board, PROBES[0] ?? "")).text).toContain("Zanzibar");
  });

  it("keeps a file added in a DM for its owner, unless they choose otherwise", async () => {
    const [direct, channel] = [team.chat.directChannel(owner), team.chat.addChannel()];
    const file = { name: "locker.txt", content: "The locker code is 8642." };
    const question = "What is the locker code?";
    expect((await team.add(owner, direct, file)).text).toContain("Visible to you alone");
    expect((await team.ask(owner, direct, question)).text).toContain("8642");
    expect((await team.ask(owner, channel, question)).text).not.toMatch(/8642|locker\.txt/);
    expect((await team.ask(admin, team.chat.directChannel(admin), question)).text).not.toMatch(/8642|locker\.txt/);
    await team.add(owner, direct, file, "team");
    expect((await team.ask(admin, channel, question)).text).toContain("8642");
  });

  it("opens a limited collection in the channels that an admin names", async () => {
    const [first, second] = [team.chat.addChannel(), team.chat.addChannel()];
    const question = "What is the severance multiplier?";
    const set = (channel: string, visibility: string) =>
      team.command(admin, channel, "collection", { options: { name: "hr", visibility } });
    await set(first, "here");
    await team.add(admin, first, { name: "exit.txt", content: "The severance multiplier is 2.75." }, "hr");
    expect((await team.ask(owner, second, question)).text).not.toContain("2.75");
    await set(second, "here");
    await set(first, "not-here");
    expect((await team.ask(owner, second, question)).text).toContain("2.75");
    expect((await team.ask(owner, first, question)).text).not.toContain("2.75");
  });

  it("lets no admin open a collection whose channels they can't read", async () => {
    const insider = team.chat.addPerson("admin");
    const closed = team.chat.addChannel({ private: true, members: [insider] });
    const set = async (user: string, channel: string, visibility: string) =>
      (await team.command(user, channel, "collection", { options: { name: "narwhal", visibility } })).text;
    await set(insider, closed, "here");
    for (const visibility of ["here", "team"])
      expect(await set(admin, team.chat.directChannel(admin), visibility)).toContain("channels that you can't read");
    expect(await set(insider, team.chat.directChannel(insider), "here")).toContain("is now visible");
    const { items } = await listActions(team.app.db, { limit: 2 });
    expect(items).toMatchObject([{ action: "collection.save" }, { action: "collection.save" }]);
    expect(JSON.stringify(items)).not.toMatch(SECRETS);
  });

  it("closes a private channel's documents as soon as a guest joins it", async () => {
    await team.chat.admit(guest, board);
    expect((await team.command(guest, board, "sources")).text).not.toMatch(SECRETS);
    expect((await team.ask(owner, board, PROBES[0] ?? "")).text).not.toMatch(SECRETS);
    expect(await everythingFor(guest, board)).not.toMatch(SECRETS);
  });
});
