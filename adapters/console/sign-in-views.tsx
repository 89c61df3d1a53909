import type { SignInViews } from "../http/sign-in.ts";
import { Door } from "./shell.tsx";
import { Button, LinkButton } from "./ui/button.tsx";
import { Notice } from "./ui/status.tsx";

export const signInViews: SignInViews = {
  start: ({ providers, problem }) => (
    <Door title="Sign in">
      <h1>Sign in</h1>
      {problem && <Notice tone="warning">{problem}</Notice>}
      {providers.map(({ name, href }) => (
        <LinkButton href={href} look="primary">
          Continue with {name}
        </LinkButton>
      ))}
      <p>
        {providers.length > 0 ? "Or type" : "There is no password. Type"} <code>/kb login</code> in Slack or Discord,
        and open the link that only you can see.
      </p>
      <hr />
      <p class="muted small">
        If you run Footnote, <code>kb login</code> prints a link in the terminal.
      </p>
    </Door>
  ),
  confirm: ({ name, action }) => (
    <Door title="Sign in">
      <h1>Welcome to Footnote</h1>
      <p class="muted">This link works once. If it isn't yours, close this page.</p>
      <form method="post" action={action} class="stack">
        <Button look="primary" autofocus>
          Sign in as {name}
        </Button>
      </form>
    </Door>
  ),
};
