import { type Environment, parseConfig } from "../../src/config/load.ts";
import { createLogger } from "../../src/runtime/log.ts";
import { createNotices } from "../../src/runtime/notices.ts";
import { openStore } from "../../src/store/store.ts";

export function open(env: Environment, { resident = false, say = (_notice: string) => {} } = {}) {
  return openStore(parseConfig({}, env, "/"), { resident, log: createLogger("silent"), notices: createNotices(say) });
}
