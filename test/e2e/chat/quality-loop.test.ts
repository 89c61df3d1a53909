import { describe, expect, test, vi } from "vitest";
import { stringify } from "yaml";
import { setRole } from "../../../src/access/grants.ts";
import { catchUpGaps } from "../../../src/quality/catch-up.ts";
import { readDesign } from "../../../src/quality/experiments/design.ts";
import { startExperiment } from "../../../src/quality/experiments/lifecycle.ts";
import { raw, sql } from "../../../src/store/database.ts";
import type { Said, Seen } from "../../fakes/fake-chat.ts";
import { folderWith } from "../../support/folders.ts";
import { kb } from "../../support/kb.ts";
import { FORMS } from "../../support/servers.ts";
import { PLATFORMS } from "./platforms.ts";
import { useTeam } from "./team.ts";

describe.each(PLATFORMS)("the quality loop in %s", (platform, open) => {
  const settings = { quality: { samplePercent: 100, reviewsPerWeek: 0 } };
  const team = useTeam(open, { settings, form: FORMS.at(-1) });

  async function run(args: string[], env = {}) {
    const { databaseUrl, dataDir } = team.app.config.store;
    const cwd = folderWith({ "kb.config.yaml": stringify({ ...team.chat.settings, ...settings }) });
    const { lines, status, stderr } = await kb([...args, "--json"], {
      cwd,
      env: { DATABASE_URL: databaseUrl, KB_DATA_DIR: dataDir, ...env },
    });
    expect(status, JSON.stringify(lines) + stderr).toBe(0);
    return lines;
  }
  const press = (user: string, message: Seen, label: string, values?: Record<string, string[]>) =>
    team.privately(user, () => team.chat.click(user, message, label, values));
  const nextIn = (said: Said) => vi.waitUntil(() => team.chat.thread(said)[1], { timeout: 60_000, interval: 50 });

  test("a 👎 becomes the right answer, a gap closes, and the digest counts it all", async () => {
    const { chat } = team;
    const [asker, colleague, reviewer] = [chat.addPerson(), chat.addPerson(), chat.addPerson("admin")];
    const [channel, elsewhere, board] = [chat.addChannel(), chat.addChannel(), chat.addChannel()];

    const outdated = await team.ask(asker, channel, "How much does the parking permit cost?");
    expect(outdated.text).toContain("40 euros");
    const offer = await press(asker, outdated, "👎");
    await press(asker, offer, "Say what was wrong", {
      reasons: ["outdated"],
      comment: ["It went up <!channel> @everyone"],
    });
    expect(chat.thread(outdated.said)).toHaveLength(1);

    expect(await run(["review", "list"])).toMatchObject([
      { question: "How much does the parking permit cost?", reasons: ["thumbs-down", "disagreement"] },
    ]);

    expect((await team.command(colleague, channel, "review")).text).toContain("Only reviewers");
    const item = await team.command(reviewer, elsewhere, "review");
    for (const shown of ["How much does", "40 euros", "handbook.md", "Outdated: It went up <!channel> @everyone"]) {
      expect(item.text).toContain(shown);
    }
    expect(item.text).not.toMatch(/supported|disagree/);
    expect(item.text).not.toContain(asker);
    expect(item.pings).not.toContain("everyone");

    await press(reviewer, item, "Rate", { fluency: ["5"], factual: ["1"] });
    const correction = "The parking permit costs 55 euros a month.";
    const verdict = await press(reviewer, item, "Give verdict", { verdict: ["wrong"], correction: [correction] });
    expect(verdict.text).toContain("Fact 1 now answers");
    expect(verdict.text).toContain("free checks, no language model) found it good: 1 of 1 sentences supported");
    expect((await nextIn(outdated.said)).text).toContain(correction);

    const approved = await team.ask(colleague, elsewhere, "What's the price of a parking permit?");
    expect(approved.text).toContain(correction);
    expect(approved.text).toMatch(/Approved by .+ on \d{4}-\d\d-\d\d/);
    await press(colleague, approved, "👍");
    expect((await team.command(reviewer, channel, "facts")).text).toContain(correction);

    const refused = await team.ask(asker, channel, "Is there a bicycle shed?");
    await team.ask(colleague, chat.directChannel(colleague), "Who treats gambling addiction?");
    expect((await team.command(asker, channel, "gaps")).text).toContain("1. Is there a bicycle shed? (1 person)");

    await team.stop("SIGTERM");
    const [digest] = await run(["digest", "--post"], { ...chat.env, KB_DIGEST_CHANNEL: `${platform}:${board}` });
    expect(digest).toMatchObject({ questions: 4, answered: 2, refused: 2, up: 1, down: 1, backlog: 0 });
    expect(digest).toMatchObject({ groundedness: { rate: 1, n: 1 }, gaps: [{ question: "Is there a bicycle shed?" }] });
    const [posted] = chat.posts(board);
    for (const line of ["Questions: 4", "Answered: 2, or 50%", "1 👍 and 1 👎", "Most disputed: handbook.md (1 👎)"]) {
      expect(posted.text).toContain(line);
    }
    expect(posted.text).not.toContain("gambling");

    await team.start();
    await team.app.add("bicycles.md", "There is a bicycle shed behind the canteen.");
    await catchUpGaps(team.app, new Date());
    expect((await nextIn(refused.said)).text).toContain("behind the canteen");
    expect((await team.command(reviewer, channel, "digest")).text).not.toContain("bicycle shed?");

    const [report] = await run(["review", "report"]);
    expect(report).toMatchObject({ verdicts: { wrong: 1 }, judges: [{ judge: "free checks", n: 1, recall: 0 }] });
    expect(report.ratings).toEqual([
      { aspect: "fluency", mean: 5, n: 1 },
      { aspect: "factual", mean: 1, n: 1 },
    ]);
  });

  test("a 👎 reaction is offered the reasons too, in private", async () => {
    const [asker, channel] = [team.chat.addPerson(), team.chat.addChannel()];
    const reply = await team.ask(asker, channel, "How often are laptops replaced?");
    const offer = await team.privately(asker, () => team.chat.react(asker, reply, "👎"));
    expect(offer.buttons).toEqual(["Say what was wrong"]);
    expect(team.chat.thread(reply.said)).toHaveLength(1);
  });

  test("a fact that is added in a private channel is served there only, until it is retired", async () => {
    const admin = team.chat.addPerson("admin");
    const [board, lobby] = [team.chat.addChannel({ private: true, members: [admin] }), team.chat.addChannel()];
    const question = "When is the merger announced?";
    const added = await team.command(admin, board, "facts", { options: { question, answer: "On 3 March." } });
    expect((await team.ask(admin, board, question)).text).toContain("On 3 March.");
    expect((await team.ask(admin, lobby, question)).text).not.toContain("March");
    expect((await team.command(admin, lobby, "facts")).text).not.toContain("merger");
    await team.command(admin, board, "facts", { options: { retire: /fact (\d+)/.exec(added.text)?.[1] ?? "" } });
    expect((await team.ask(admin, board, question)).text).not.toContain("March");
  });

  test("kb forget leaves a person's id and words in no table", async () => {
    const { chat } = team;
    const [leaver, colleague, channel] = [chat.addPerson("admin"), chat.addPerson(), chat.addChannel()];
    const files = [{ name: "notes.md", content: "The zebrafish tank is cleaned on Fridays." }];
    const reply = await team.ask(leaver, channel, "When is the zebrafish tank cleaned?", { files });
    const plain = await team.ask(leaver, channel, "Do zebrafish get paid holiday?");
    await team.ask(colleague, channel, "How often are laptops replaced?", { under: plain.said });
    await press(leaver, await press(leaver, reply, "👎"), "Say what was wrong", { comment: ["My zebrafish disagree"] });
    await team.add(leaver, chat.directChannel(leaver), { name: "diary.md", content: "I love my zebrafish." });
    await team.add(leaver, channel, { name: "canteen.md", content: "The canteen opens at noon." });
    await team.command(leaver, channel, "channel", { options: { experts: `<@${leaver}>` } });
    const item = await team.command(leaver, channel, "review");
    await press(leaver, item, "Give verdict", { verdict: ["wrong"] });
    await team.command(leaver, channel, "facts", { options: { question: "Where is the gym?", answer: "Upstairs." } });
    await catchUpGaps(team.app, new Date());

    async function tablesThatTell() {
      const tables = await team.query<{ name: string }>(
        sql`select tablename as name from pg_tables where schemaname = 'footnote'`,
      );
      const telling = [];
      for (const { name } of tables) {
        const rows = await team.query(
          sql`select from footnote.${raw(name)} t where t::text ~* ${`${leaver}|zebrafish`}`,
        );
        if (rows.length > 0) telling.push(name);
      }
      return telling;
    }
    expect(await tablesThatTell()).toEqual(
      expect.arrayContaining([
        "answers",
        "chat_events",
        "votes",
        "feedback",
        "reviews",
        "gap_questions",
        "approved_answers",
      ]),
    );
    expect(await run(["forget", leaver])).toMatchObject([{ questions: 2, votes: 1, documents: 2, reviews: 1 }]);
    expect(await tablesThatTell()).toEqual([]);
    expect(await team.documents()).toContain("canteen.md");
    expect(team.logs()).not.toContain("sweep failed");
  });

  test("a running bot takes up an experiment, a guard rolls it back, and an admin is told by DM", async () => {
    const { chat, app } = team;
    const [asker, admin, actor] = [chat.addPerson(), chat.addPerson(), { id: "cli:@test", name: "test" }];
    await setRole(app.db, actor, admin, "admin");
    const design = `
      name: one-passage
      stages: [100]
      variants: [{ name: control, weight: 0.001 }, { name: one, passages: 1, weight: 1000 }]
      guards: [{ metric: answered, below: 0.9, minSample: 1 }]`;
    await startExperiment(app, actor, readDesign(design, "design"), new Date());
    await team.ask(asker, chat.addChannel(), "Who trains the company falcons?");

    const { text } = await team.privately(admin, async () => {
      expect(await run(["experiment", "check"], chat.env)).toMatchObject([{ state: "rolled-back" }]);
    });
    expect(text).toContain("one-passage was rolled back at 100%. Answered under one: 0.0% (1 answer to 1 person).");
  });
});
