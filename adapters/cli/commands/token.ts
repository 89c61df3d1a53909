import { DEFAULT_PER_MINUTE, DEFAULT_SCOPES, SCOPES, type Scope } from "../../../src/access/scopes.ts";
import type { Token } from "../../../src/access/tokens.ts";
import { commaList, type DefineCommand, positiveInteger, withApp } from "../command.ts";

interface CreateOptions {
  scope?: Scope[];
  collection?: string[];
  perMinute?: number;
}

const SCOPE_HELP = Object.entries(SCOPES).map(([name, meaning]) => `  ${name.padEnd(18)}${meaning}`);

export const define: DefineCommand = (program, terminal) => {
  const group = program.command("token").description("create, list and revoke tokens for the API and MCP");
  const load = () => Promise.all([import("../../../src/access/tokens.ts"), import("../operator.ts")]);

  group
    .command("create")
    .description("print a new token, which is shown this once")
    .argument("<name>", "what it is for, such as helpdesk")
    .option("--scope <scopes>", `what it may do (default: ${DEFAULT_SCOPES.join(",")})`, commaList)
    .option(
      "--collection <names>",
      "the only collections that it reaches (default: all that the team shares)",
      commaList,
    )
    .option("--per-minute <n>", `how many requests it may make (default: ${DEFAULT_PER_MINUTE})`, positiveInteger)
    .addHelpText("after", ["", "Scopes:", ...SCOPE_HELP].join("\n"))
    .action(async (name: string, { scope, collection, perMinute }: CreateOptions) => {
      const [{ createToken }, { operator }] = await load();
      await withApp(terminal, async ({ db }) => {
        const created = await createToken(db, operator(), { name, scopes: scope, collections: collection, perMinute });
        terminal.print(created, () => created.token);
        if (!terminal.json) terminal.say(`${showToken(created)}\nKeep it now: it can't be shown again.`);
      });
    });
  group
    .command("list", { isDefault: true })
    .description("list the tokens that work")
    .action(async () => {
      const [{ listTokens }, { operator }] = await load();
      await withApp(terminal, async ({ db }) => {
        const tokens = await listTokens(db, operator().audience);
        for (const token of tokens) terminal.print(token, () => showToken(token));
        if (tokens.length === 0) terminal.say("There are no tokens. Make one with: kb token create NAME");
      });
    });
  group
    .command("revoke")
    .description("stop a token from working, at once")
    .argument("<name>")
    .action(async (name: string) => {
      const [{ revokeToken }, { operator }] = await load();
      await withApp(terminal, async ({ db }) => {
        const token = await revokeToken(db, operator(), name);
        terminal.print(token, () => `Revoked ${token.name}.`);
      });
    });
};

function showToken({ name, hint, scopes, collections, perMinute, usedAt }: Token): string {
  const reach = collections ? `in ${collections.join(", ")}` : "in all that the team shares";
  const use = usedAt ? `last used ${usedAt.toISOString().slice(0, 10)}` : "never used";
  return `${name} (…${hint})  ${scopes.join(", ")}; ${reach}; ${perMinute} a minute; ${use}`;
}
