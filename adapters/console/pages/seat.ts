import type { Seat } from "../../../src/quality/review/queue.ts";
import type { ConsoleContext } from "../page.ts";

export const seatOf = ({ var: { caller } }: ConsoleContext): Seat => ({ reviewer: caller.id, viewer: caller.audience });
