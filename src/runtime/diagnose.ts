import { messageOf } from "../errors.ts";
import type { Diagnosis } from "./diagnosis.ts";

/** Runs a check. One that throws has failed, and `fix` is what to do then. */
export async function diagnose(
  name: string,
  check: () => Promise<Omit<Diagnosis, "name">>,
  fix?: string,
): Promise<Diagnosis> {
  try {
    return { name, ...(await check()) };
  } catch (error) {
    return { name, state: "failed", detail: messageOf(error), fix };
  }
}
