import { defineConfig } from "vitest/config";
import { NODE_FLAGS } from "./test/support/node-flags.ts";
import { EndToEndFirst } from "./test/support/sequencer.ts";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    setupFiles: "test/support/file-setup.ts",
    // Limits that only catch a hang: tests start real processes and databases, and none of them measures speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 90_000, interval: 50 } },
    // One more than CI has cores, since many tests wait for a lease to end or a server to come back.
    maxWorkers: 3,
    // No module is mocked, so files can share what is loaded. Loading the product anew would take a second for each.
    isolate: false,
    execArgv: NODE_FLAGS,
    sequence: { sequencer: EndToEndFirst },
  },
});
