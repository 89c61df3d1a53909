import { userInfo } from "node:os";
import { Option } from "commander";
import type { Reviewer } from "../../src/quality/approved/approve.ts";

export const reviewerOption = (): Option =>
  new Option("--as <name>", "the name to review and approve under (default: your login)");

export function reviewerNamed(name: string = login()): Reviewer {
  return { key: `cli:@${name.trim().replace(/\s+/g, "-")}`, name: name.trim() };
}

function login(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under a user id that has no name.
    return "the operator";
  }
}
