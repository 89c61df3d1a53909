import { describe, expect, it } from "vitest";
import { sql } from "../../../src/store/database.ts";
import { QUEUE_FORMS } from "../../support/servers.ts";
import { PLATFORMS } from "./platforms.ts";
import { useTeam } from "./team.ts";

const QUESTION = "What does the parking permit cost?";
const ONE_ANSWER = [{ text: expect.stringContaining("40 euros") }];

// Each platform on the embedded store, and the first also on the last of the server forms that there are servers for.
const CASES = [
  ...PLATFORMS.map(([name, open]) => ({ name, open, form: QUEUE_FORMS[0] })),
  ...PLATFORMS.slice(0, QUEUE_FORMS.length > 1 ? 1 : 0).map(([name, open]) => ({
    name,
    open,
    form: QUEUE_FORMS.at(-1),
  })),
];

describe.each(CASES)("recovery on $name, $form", ({ open, form }) => {
  const team = useTeam(open, { form });
  const mention = () =>
    team.chat.say({ user: team.chat.addPerson(), channel: team.chat.addChannel(), text: QUESTION, mention: true });

  it.each([
    ["between acknowledging and replying", false],
    ["between posting and recording", true],
  ])("gives exactly one reply when killed %s", async (_when, arrives) => {
    const posting = team.chat.stallNextPost({ arrives });
    const said = await mention();
    await posting;
    await team.stop("SIGKILL");
    expect(team.chat.thread(said)).toHaveLength(arrives ? 1 : 0);

    await team.start();
    await team.settled();
    expect(team.chat.thread(said)).toMatchObject(ONE_ANSWER);
    await expect.poll(() => team.chat.busyStates(said).at(-1)).toBe(false);
  });

  it("finishes the question in hand on SIGTERM, and takes votes on its reply after a restart", async () => {
    team.chat.rateLimit(1);
    const said = await mention();
    await expect
      .poll(() => team.query(sql`select from footnote.chat_events where not done and turns > 0`))
      .toHaveLength(1);
    expect(await team.stop("SIGTERM")).toBe(0);
    const [reply] = team.chat.thread(said);
    if (!reply) return expect.unreachable("There is no reply.");

    await team.start();
    await team.chat.click(team.chat.addPerson(), reply, "👍");
    await team.chat.react(team.chat.addPerson(), reply, "👎");
    await team.settled();
    expect(await team.query(sql`select vote from footnote.votes order by vote`)).toEqual([
      { vote: "down" },
      { vote: "up" },
    ]);
    expect(team.chat.thread(said)).toMatchObject(ONE_ANSWER);
  });

  it("answers again after its connection drops", async () => {
    const status = async () => (await fetch(`${team.url}/readyz`)).status;
    await team.chat.dropConnection();
    await expect.poll(status).toBe(200);
    const said = await mention();
    await team.settled();
    expect(team.chat.thread(said)).toMatchObject(ONE_ANSWER);
  });
});
