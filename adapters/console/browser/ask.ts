import { find, parse, stamp } from "./dom.ts";
import { messageOf, post } from "./requests.ts";

type Line = { step: string } | Answered | { problem: string };

interface Answered {
  html: string;
  /** Where the conversation can be opened again. */
  path?: string;
}

const CUT_OFF = "The connection was lost before the answer came. Ask again.";

const form = find<HTMLFormElement>("#composer");
const box = find<HTMLTextAreaElement>("textarea", form);
const problem = find(".form-problem", form);
const exchanges = find("#exchanges");

if (!location.hash) exchanges.lastElementChild?.scrollIntoView();

box.addEventListener("keydown", (event) => {
  // Enter also ends a word in an input method for Chinese or Japanese.
  if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  form.requestSubmit();
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const fields = new FormData(form, event.submitter);
  const question = String(fields.get("choice") ?? box.value).trim();
  if (!question || form.ariaBusy === "true") return;
  const pending = stamp("#pending");
  find(".asked", pending).textContent = question;
  exchanges.append(pending);
  pending.scrollIntoView();
  if (!fields.has("choice")) box.value = "";
  box.focus();
  problem.textContent = "";
  form.ariaBusy = "true";
  try {
    const { html, path } = await answerTo(fields, (step) => showStep(find(".steps", pending), step));
    const exchange = find(".exchange", parse(html));
    pending.replaceWith(exchange);
    exchange.scrollIntoView();
    if (path) history.replaceState(null, "", path);
  } catch (error) {
    pending.remove();
    box.value ||= question;
    problem.textContent = messageOf(error);
  }
  form.ariaBusy = null;
});

function showStep(steps: HTMLElement, step: string): void {
  const item = [...steps.children].find(({ textContent }) => textContent === step) ?? document.createElement("li");
  item.textContent = step;
  steps.append(item);
}

async function answerTo(fields: FormData, onStep: (step: string) => void): Promise<Answered> {
  for await (const line of linesOf(await post("/ask", fields))) {
    if ("step" in line) onStep(line.step);
    else if ("problem" in line) throw new Error(line.problem);
    else return line;
  }
  throw new Error(CUT_OFF);
}

/** Ends early, and quietly, where the connection does. */
async function* linesOf({ body }: Response): AsyncGenerator<Line> {
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (;;) {
    const chunk = await reader?.read().catch(() => undefined);
    if (!chunk || chunk.done) return;
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop() ?? "";
    for (const line of lines) yield JSON.parse(line) as Line;
  }
}
