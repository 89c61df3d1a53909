import colors from "picocolors";
import type { Config } from "../../src/config/schema.ts";
import { messageOf } from "../../src/errors.ts";
import { diagnoseModels } from "../../src/models/diagnose.ts";
import { createModels } from "../../src/models/models.ts";
import type { Diagnosis } from "../../src/runtime/diagnosis.ts";
import { createLogger } from "../../src/runtime/log.ts";
import { diagnoseStore } from "../../src/store/diagnose.ts";
import { openStore } from "../../src/store/store.ts";
import { clean } from "../../src/text/clean.ts";
import { hang } from "./layout.ts";
import { diagnosePlatforms } from "./platforms.ts";
import type { Terminal } from "./terminal.ts";

const MARKS = { ok: colors.green("✓"), warning: colors.yellow("!"), failed: colors.red("✗") };
const NAME_WIDTH = 16;

const NO_PLATFORM: Diagnosis = {
  name: "Chat platforms",
  state: "warning",
  detail: "No Slack or Discord token is set.",
  fix: "Add one with kb init.",
};

/** The parts are opened one by one, and not as an app, so that a fault in one hides none in the others. */
export async function doctor(config: Config, terminal: Terminal): Promise<void> {
  const { notices } = terminal;
  const parts: Record<string, () => Promise<Diagnosis[]>> = {
    async Database() {
      const store = await openStore(config, { log: createLogger("silent"), notices, resident: false });
      return diagnoseStore(store, config.store).finally(store.close);
    },
    Models() {
      const models = createModels(config, notices);
      return diagnoseModels(models, config).finally(models.close);
    },
    async "Chat platforms"() {
      const found = await diagnosePlatforms(config);
      return found.length > 0 ? found : [NO_PLATFORM];
    },
  };

  for (const [name, check] of Object.entries(parts)) {
    terminal.wait(`Checking the ${name.toLowerCase()}`);
    const found = await check().catch((error): Diagnosis[] => [{ name, state: "failed", detail: messageOf(error) }]);
    for (const diagnosis of found) {
      const error = diagnosis.state === "failed" ? { code: "config", message: diagnosis.detail } : undefined;
      terminal.print({ ...diagnosis, error }, () => show(diagnosis));
    }
  }
}

function show({ name, state, detail, fix }: Diagnosis): string {
  const lines = [clean(detail), ...(fix ? [colors.cyan(`→ ${clean(fix)}`)] : [])];
  return hang(`${MARKS[state]} ${name.padEnd(NAME_WIDTH)} `, lines.join("\n"));
}
