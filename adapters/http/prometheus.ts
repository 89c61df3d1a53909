// Prometheus's text format. Its client library keeps counts in one process's memory, and these come from the database.

export interface Sample {
  /** `_bucket`, `_sum` or `_count`, in a histogram. */
  suffix?: string;
  labels?: Record<string, string>;
  /** A figure that there is nothing to compute from is left out. */
  value: number | undefined;
}

export interface Family {
  name: string;
  type: "counter" | "gauge" | "histogram";
  help: string;
  samples: Sample[];
}

export const PROMETHEUS_TYPE = "text/plain; version=0.0.4; charset=utf-8";

const escaped = (value: string): string => value.replace(/[\\"]/g, "\\$&").replaceAll("\n", "\\n");

function lineOf(name: string, { suffix = "", labels = {}, value }: Sample): string {
  const pairs = Object.entries(labels).map(([label, text]) => `${label}="${escaped(text)}"`);
  return `${name}${suffix}${pairs.length > 0 ? `{${pairs.join(",")}}` : ""} ${value}\n`;
}

export function toPrometheus(prefix: string, families: Family[]): string {
  return families
    .flatMap(({ name, type, help, samples }) => [
      `# HELP ${prefix}${name} ${help}\n# TYPE ${prefix}${name} ${type}\n`,
      ...samples.filter(({ value }) => value !== undefined).map((sample) => lineOf(prefix + name, sample)),
    ])
    .join("");
}
