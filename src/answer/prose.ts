import { escapeMarkdown } from "../text/markdown.ts";
import { mapProse, withoutMarks } from "../verify/marks.ts";

// Markdown makes links of these even when they are escaped.
const BARE_LINK = /((?:https?:\/\/|www\.)[^\s`<>]*[^\s`<>.,;:!?)\]'"]|(?<![\w.+-])[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+)/i;

/** Untrusted text as Markdown in which only code is markup: it has no link, no image and no `[n]` mark of its own. */
export function prose(untrusted: string): string {
  return mapProse(withoutMarks(untrusted), plain, code)
    .replace(/ *\n+(?=```)/g, "\n")
    .trim();
}

function plain(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .split(BARE_LINK)
    .map((part, i) => (i % 2 ? `\`${part}\`` : escapeMarkdown(part)))
    .join("");
}

function code(span: string): string {
  if (!span.startsWith("```")) return span;
  const [, language = "", body = ""] = /^```(?:([\w+#-]*) *\n)?(.*)```$/s.exec(span) ?? [];
  return `\n\`\`\`${language}\n${body.trimEnd()}\n\`\`\`\n`;
}
