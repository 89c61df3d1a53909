/** What the person who runs the product should know while it works. */
export interface Notices {
  /** Says `message` unless something has been said about `topic` already. */
  once(topic: string, message: string): void;
  progress(label: string, done: number, total: number): void;
}

export function createNotices(say: (message: string) => void, progress: Notices["progress"] = () => {}): Notices {
  const topics = new Set<string>();
  return {
    once(topic, message) {
      if (topics.has(topic)) return;
      topics.add(topic);
      say(message);
    },
    progress,
  };
}
