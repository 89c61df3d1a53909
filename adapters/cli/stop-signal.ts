const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** For the first signal only: a second one ends the process at once. Gives a function that stops listening. */
export function onStopSignal(listener: () => void): () => void {
  function release(): void {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
  function stop(): void {
    release();
    listener();
  }
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  return release;
}
