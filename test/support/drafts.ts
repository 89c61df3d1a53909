// Replies for the fake model server, in the forms that the answer path asks for.
import type { ModelRequest, ModelServer } from "../fakes/model-server.ts";

export interface Said {
  text: string;
  /** By default, the text itself. */
  quote?: string;
  /** The source's number, or part of its title. By default, the source that has the quote, or else the first. */
  source?: number | string;
  topic?: string;
}

export const sourcesOf = (request: ModelRequest): { source: number; kind: string; title: string; text: string }[] =>
  JSON.parse(request.prompt).sources;

function claimOf({ text, quote = text, source, topic = "" }: Said, request: ModelRequest) {
  const found = sourcesOf(request).find((given) =>
    typeof source === "string" ? given.title.includes(source) : given.text.includes(quote),
  );
  return { support: [{ source: typeof source === "number" ? source : (found?.source ?? 1), quote }], text, topic };
}

export const drafts =
  (claims: Said[], more: object = {}) =>
  (request: ModelRequest) => ({
    claims: claims.map((said) => claimOf(said, request)),
    ...{ layout: "prose", missing: [], disagreeing: [], ...more },
  });

/** One replacement for each failed claim. `null` withdraws it. */
export const corrects =
  (...replacements: (Said | null)[]) =>
  (request: ModelRequest) => ({
    corrections: replacements.map((said, i) => ({ claim: i + 1, replacement: said && claimOf(said, request) })),
  });

/** With no argument, an auditor that passes everything. */
export const audits =
  (judge: (text: string) => object = () => ({})) =>
  (request: ModelRequest) => ({
    verdicts: JSON.parse(request.prompt).claims.map(({ claim, text }: { claim: number; text: string }) => ({
      ...{ claim, reason: "The source says so.", supported: true, answers: true },
      ...judge(text),
    })),
  });

export const understands =
  (question?: string, more: object = {}) =>
  (request: ModelRequest) => {
    const text = question ?? JSON.parse(request.prompt).question;
    return { question: text, query: text, route: "passages", clarify: null, ...more };
  };

/** Scripts a model that drafts these claims, passes them in its audit, and withdraws those that fail. */
export function answerWith(model: ModelServer, claims: Said[], more: object = {}) {
  model.on("understand", understands());
  model.on("draft", drafts(claims, more));
  model.on("audit", audits());
  model.on("correct", corrects());
}
