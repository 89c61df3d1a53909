import { type Child, startChild } from "../../runtime/child.ts";
import { entryPoint } from "../../runtime/package.ts";
import type { ModelProcess } from "./model-process.ts";

export interface ProcessPool {
  /** Shares `texts` out among the processes, and gives one result for each text, in their order. */
  share<Result>(texts: string[], work: (models: ModelProcess, some: string[]) => Promise<Result[]>): Promise<Result[]>;
  /** For work that is too slight to share. */
  first(): ModelProcess;
  close(): void;
}

// The threads of one run wait for each other by spinning, so they gain less than processes do, and lose badly on a
// busy machine. But each process holds a copy of the models, so from here on they get two threads each.
const PAIRED_FROM = 4;

/** The processes that run the local models on `threads` cores. Each starts when it is first needed. */
export function processPool(threads: number, graphsDir: string): ProcessPool {
  const threadsEach = threads < PAIRED_FROM ? 1 : 2;
  const size = Math.floor(threads / threadsEach);
  const children = new Map<number, Child<ModelProcess>>();
  let closed = false;

  function running(place: number): ModelProcess {
    // A download may end after the product has closed, and a new process would keep it from exiting.
    if (closed) throw new Error("Footnote is stopping");
    const known = children.get(place);
    if (known && !known.remote.$closed) return known.remote;
    const child = startChild<ModelProcess>(entryPoint("src/models/local/model-process.ts"), {
      args: [String(threadsEach), graphsDir],
      explainExit: ({ signal }) => new Error(`its process ended${signal ? ` with ${signal}` : ""}`),
    });
    children.set(place, child);
    return child.remote;
  }

  return {
    async share<Result>(texts: string[], work: (models: ModelProcess, some: string[]) => Promise<Result[]>) {
      const results = new Array<Result>(texts.length);
      await Promise.all(
        evenShares(texts, size).map(async (share, place) => {
          const some = share.map(({ text }) => text);
          const done = await work(running(place), some);
          for (const [i, { at }] of share.entries()) results[at] = done[i] as Result;
        }),
      );
      return results;
    },
    first: () => running(0),
    close() {
      closed = true;
      for (const child of children.values()) child.stop();
    },
  };
}

/** A run's time goes with its text's length, so the longest that is left goes to the lightest share. */
function evenShares(texts: string[], most: number): { text: string; at: number }[][] {
  const shares = Array.from({ length: Math.max(1, Math.min(most, texts.length)) }, () => ({
    members: [] as { text: string; at: number }[],
    length: 0,
  }));
  for (const member of texts.map((text, at) => ({ text, at })).sort((a, b) => b.text.length - a.text.length)) {
    const lightest = shares.reduce((best, share) => (share.length < best.length ? share : best));
    lightest.members.push(member);
    lightest.length += member.text.length;
  }
  return shares.map(({ members }) => members);
}
