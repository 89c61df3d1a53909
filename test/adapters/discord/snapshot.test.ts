import { expect, it } from "vitest";
import { loopback } from "./connected.ts";

it("a worker, which has no gateway, learns of changes through the process that has", async () => {
  const { discord, user, channel, newAdapter } = await loopback();
  const [gateway, worker] = [newAdapter(), newAdapter()];
  let changes = 0;
  await gateway.start(async ({ kind }) => void (kind === "readers" && changes++));
  await worker.start();
  async function seen() {
    await discord.say({ user, channel, text: "Hello." });
    await worker.platform.expire?.(channel, { people: changes, room: 0 });
    return { ...(await worker.platform.person(user, channel)), ...(await worker.platform.room(channel)) };
  }

  expect(await seen()).toMatchObject({ standing: "member", kind: "open", outsiders: false });
  await discord.admit(discord.addPerson("guest"), channel);
  expect(await seen()).toMatchObject({ standing: "member", outsiders: true });
  discord.guild.members.set(user, [discord.roles.guest]);
  expect(await seen()).toMatchObject({ standing: "guest" });
  expect(discord.server.gateway.connections()).toBe(1);
});
