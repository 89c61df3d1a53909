#!/usr/bin/env node
import { run } from "./program.ts";

// A reader such as `head` may leave before the output ends, which is no failure.
process.stdout.on("error", () => {});
process.exitCode = await run(process.argv.slice(2));
