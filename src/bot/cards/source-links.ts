import type { Citation } from "../../answer/outcome.ts";
import { sourcePath } from "../../answer/source-path.ts";
import type { Config } from "../../config/schema.ts";

/** Where the console shows a citation in its source, if anywhere. */
export type SourceLinks = (citation: Citation) => string | undefined;

/** With no public URL there are none: a link to the server's own address would open for nobody in the chat. */
export function sourceLinks({ http: { publicUrl } }: Pick<Config, "http">, answerId: string): SourceLinks {
  return ({ kind, n }) => (publicUrl && kind !== "web" ? publicUrl + sourcePath(answerId, n) : undefined);
}
