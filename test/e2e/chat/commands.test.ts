import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { sql } from "../../../src/store/database.ts";
import { folderWith } from "../../support/folders.ts";
import { PLATFORMS } from "./platforms.ts";
import { useTeam } from "./team.ts";

describe.each(PLATFORMS)("commands on %s", (_name, open) => {
  const team = useTeam(open, { settings: { sources: { allowedHosts: ["127.0.0.1"] } } });
  let [member, colleague, admin, channel] = ["", "", "", ""];
  beforeEach(() => {
    [member, colleague, admin] = [team.chat.addPerson(), team.chat.addPerson(), team.chat.addPerson("admin")];
    channel = team.chat.addChannel();
  });

  it("lists the commands that the person may use", async () => {
    const [forMember, forAdmin] = [
      await team.command(member, channel, "help"),
      await team.command(admin, channel, "help"),
    ];
    for (const name of ["ask", "ingest", "list", "remove", "sources", "status", "channel", "help"]) {
      expect(forMember.text).toContain(`/kb ${name}`);
    }
    expect(forMember.text).not.toContain("/kb collection");
    expect(forAdmin.text).toContain("/kb collection");
  });

  it("answers /kb ask in private, and takes a vote on it", async () => {
    const reply = await team.command(member, channel, "ask", { options: { question: "When are laptops replaced?" } });
    expect(reply.text).toContain("every three years");
    expect(team.chat.whispers(colleague)).toEqual([]);
    await team.privately(member, () => team.chat.click(member, reply, "👍"));
    expect(await team.query(sql`select vote from footnote.votes where person like ${`%${member}`}`)).toEqual([
      { vote: "up" },
    ]);
  });

  it("shows an upload's progress in one message, which ends with what went in and what didn't, and why", async () => {
    const files = [
      { name: "Отчёт.md", content: "The canteen opens at noon." },
      { name: "broken.pdf", content: "%PDF-1.7 and no more" },
      { name: "photo.png", content: "PNG" },
    ];
    const { told } = await team.command(member, channel, "ingest", { files });
    const [report, ...others] = told.filter(({ text }) => text.includes("knowledge base"));
    expect(others).toEqual([]);
    expect(report?.before.join()).toContain("Reading 1 of 3");
    expect(report?.text).toContain("1 of 3 files is in the knowledge base");
    expect(report?.text).toContain("Отчёт.md: added, 1 passage");
    expect(report?.text).toMatch(/broken\.pdf: broken\.pdf .+/);
    expect(report?.text).toContain("photo.png is not a kind of file that can be read");
    expect(report?.text).toContain("Visible to the whole team");
    expect((await team.ask(colleague, channel, "When does the canteen open?")).text).toContain("[1] Отчёт.md");
  });

  it("adds the files of a mention that says ingest", async () => {
    const reply = await team.ask(member, channel, "ingest this please", {
      files: [{ name: "gym.txt", content: "The gym closes at ten." }],
    });
    expect(reply.text).toContain("gym.txt: added");
    expect(await team.documents()).toContain("gym.txt");
  });

  it("adds a web page, and links to it", async () => {
    const site = createServer((_request, response) =>
      response.setHeader("content-type", "text/html").end("<h1>Bikes</h1><p>The bike shed code is 4417.</p>"),
    );
    await once(site.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void site.close());
    const url = `http://127.0.0.1:${(site.address() as AddressInfo).port}/bikes`;
    expect((await team.command(member, channel, "ingest", { options: { url } })).text).toContain("1 of 1 file is in");
    expect(await team.ask(member, channel, "What is the bike shed code?")).toMatchObject({
      text: expect.stringContaining("4417"),
      links: [url],
    });
    expect(
      (await team.command(admin, channel, "ingest", { options: { url: folderWith({ "a.txt": "On this machine." }) } }))
        .text,
    ).toContain("0 of 1 file");
  });

  it("lets people replace and remove their own documents, and admins any", async () => {
    const options = { document: "wifi.txt" };
    await team.add(member, channel, { name: "wifi.txt", content: "The wifi password is tulip." });
    expect((await team.add(colleague, channel, { name: "wifi.txt", content: "Mine." })).text).toContain(
      "Someone else added",
    );
    expect(
      (await team.add(member, channel, { name: "wifi.txt", content: "The wifi password is daisy." })).text,
    ).toContain("updated");
    expect((await team.command(colleague, channel, "remove", { options })).text).toContain(
      "Only an admin, or the person who added",
    );
    expect((await team.ask(member, channel, "What is the wifi password?")).text).toContain("daisy");
    expect((await team.command(member, channel, "remove", { options })).text).toContain("Removed wifi.txt");
    expect((await team.ask(member, channel, "What is the wifi password?")).text).not.toMatch(/daisy|tulip|wifi\.txt/);
    expect((await team.command(member, channel, "sources")).text).not.toContain("daisy");

    await team.add(member, channel, { name: "wifi.txt", content: "The wifi password is poppy." });
    expect((await team.command(admin, channel, "remove", { options })).text).toContain("Removed wifi.txt");
  });

  it("lists documents, and tells its status", async () => {
    expect((await team.command(member, channel, "list", { options: { name: "HAND" } })).text).toMatch(
      /1 document\s+• handbook\.md \(team, 3 passages\)/,
    );
    const [forMember, forAdmin] = [
      await team.command(member, channel, "status"),
      await team.command(admin, channel, "status"),
    ];
    expect(forMember.text).toContain("no language model is set up");
    expect(forMember.text).not.toContain("Model use today");
    expect(forAdmin.text).toContain("Model use today: 0 tokens");
  });

  it("shows the whole of the last answer's evidence, but never another person's private one", async () => {
    const sentence = `The quokka allowance ${"is generous and ".repeat(25)}ends on Fridays.`;
    await team.app.add("quokka.md", sentence);
    await team.ask(member, channel, "What is the quokka allowance?");
    await team.command(member, channel, "ask", { options: { question: "When are laptops replaced?" } });
    expect((await team.command(colleague, channel, "sources")).text).toContain(sentence);
    expect((await team.command(member, channel, "sources")).text).toContain("every three years");
  });

  it("lets only admins change a channel, and then searches only its collections", async () => {
    await team.command(admin, channel, "collection", { options: { name: "kitchen", visibility: "team" } });
    await team.add(member, channel, { name: "kettle.txt", content: "The kettle is descaled on Mondays." }, "kitchen");
    const options = { collections: "kitchen" };
    expect((await team.command(member, channel, "channel", { options })).text).toContain("Only admins can");
    expect((await team.command(admin, channel, "channel", { options: { collections: "nope" } })).text).toContain(
      "no collection named nope",
    );
    expect((await team.command(admin, channel, "channel", { options })).text).toContain("Collections: kitchen");
    expect((await team.ask(member, channel, "When is the kettle descaled?")).text).toContain("Mondays");
    expect((await team.ask(member, channel, "When are laptops replaced?")).text).not.toMatch(/three years|handbook/);
  });

  it("saves a thread as a document that cites back to it", async () => {
    const { said: first } = await team.say({
      user: member,
      channel,
      text: "Where do we keep the spare projector bulbs?",
    });
    const { said } = await team.say({
      user: colleague,
      channel,
      under: first,
      text: "Spare projector bulbs are kept in cupboard 7.",
    });
    expect((await team.privately(member, () => team.chat.save(member, said))).text).toContain(
      "1 of 1 file is in the knowledge base",
    );
    const reply = await team.ask(admin, team.chat.addChannel(), "Where are spare projector bulbs kept?");
    expect(reply.text).toContain("cupboard 7");
    expect(reply.links).toContain(team.chat.permalink(first));
    expect((await team.privately(member, () => team.chat.save(member, first))).text).toContain("unchanged");
  });
});
