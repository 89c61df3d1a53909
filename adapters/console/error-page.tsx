import { errorJson, failureOf, statusOf } from "../http/errors.ts";
import { type ConsoleContext, isFromScript, show } from "./page.ts";
import { Door } from "./shell.tsx";
import { LinkButton } from "./ui/button.tsx";
import { Icon } from "./ui/icon.tsx";

const TITLES: Record<number, string> = {
  401: "Sign in first",
  403: "You don't have access",
  404: "Not found",
  429: "Too much at once",
  500: "Something went wrong",
};

export function errorPage(error: unknown, c: ConsoleContext): Response | Promise<Response> {
  if (isFromScript(c)) return errorJson(error, c);
  const status = statusOf(error);
  const title = TITLES[status] ?? "That didn't work";
  const words = (
    <>
      <h1>{title}</h1>
      <p class="muted">{failureOf(error).message}</p>
      <LinkButton href="/">Go to the start</LinkButton>
    </>
  );
  c.status(status);
  if (!c.var.sessionId) return c.html(<Door title={title}>{words}</Door>);
  return show(
    c,
    { title },
    <div class="empty problem" data-panel>
      <span class="emblem">
        <Icon name={status === 403 ? "lock" : "warning"} />
      </span>
      {words}
    </div>,
  );
}
