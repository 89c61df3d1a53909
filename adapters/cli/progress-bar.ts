import colors from "picocolors";

const WIDTH = 24;
const LOG_EVERY_MS = 10_000;

export interface ProgressBar {
  draw(label: string, done: number, total: number): void;
  /** Names work of unknown length, on a terminal only. */
  wait(label: string): void;
  /** Makes way for a line of output. The next `draw` brings the bar back. */
  clear(): void;
}

/** A bar that redraws in place on a terminal, and an occasional line anywhere else. */
export function progressBar(stream: NodeJS.WriteStream): ProgressBar {
  let visible = false;
  let loggedAt = Date.now();

  function clear(): void {
    if (visible) stream.write("\r\u001b[K");
    visible = false;
  }

  return {
    clear,
    wait(label) {
      clear();
      visible = stream.isTTY;
      if (visible) stream.write(colors.dim(`${label}…`));
    },
    draw(label, done, total) {
      const share = total > 0 ? done / total : 1;
      const percent = `${Math.floor(share * 100)}%`;
      if (!stream.isTTY) {
        if (share >= 1 || Date.now() - loggedAt < LOG_EVERY_MS) return;
        loggedAt = Date.now();
        stream.write(`${label}: ${percent}\n`);
        return;
      }
      clear();
      if (share >= 1) return;
      const filled = Math.round(share * WIDTH);
      stream.write(
        `${"█".repeat(filled)}${"░".repeat(WIDTH - filled)} ${percent} ${label}`.slice(0, stream.columns - 1),
      );
      visible = true;
    },
  };
}
