import { getCookie } from "hono/cookie";
import { raw } from "hono/html";
import { isAtLeast } from "../../src/access/roles.ts";
import { type ConsoleContext, type Head, type Page, takeFlash } from "./page.ts";
import { Button, LinkButton } from "./ui/button.tsx";
import type { Html, Parent } from "./ui/html.ts";
import { Icon } from "./ui/icon.tsx";
import { Card } from "./ui/layout.tsx";
import { Notice } from "./ui/status.tsx";

const THEMES = [
  { name: "system", label: "Follow the system's theme", icon: "screen" },
  { name: "light", label: "Light theme", icon: "sun" },
  { name: "dark", label: "Dark theme", icon: "moon" },
] as const;

function Document({ title, scripts = [], theme, children }: Head & Parent & { theme?: string }): Html {
  return (
    <>
      {raw("<!doctype html>")}
      <html lang="en" data-theme={theme}>
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <meta name="robots" content="noindex" />
          <title>{`${title} · Footnote`}</title>
          <link rel="icon" href="/assets/logo.svg" />
          <link rel="stylesheet" href="/assets/console.css" />
          {scripts.map((name) => (
            <script type="module" src={`/assets/${name}.js`} />
          ))}
        </head>
        <body>{children}</body>
      </html>
    </>
  );
}

function Brand(): Html {
  return (
    <a class="brand" href="/">
      <img src="/assets/logo.svg" alt="" width="24" height="24" />
      Footnote
    </a>
  );
}

/** A page for someone who has not signed in. */
export function Door({ title, children }: Parent & { title: string }): Html {
  return (
    <Document title={title}>
      <main class="door stack">
        <Brand />
        <Card>{children}</Card>
      </main>
    </Document>
  );
}

export function Shell({ c, pages, head, children }: Parent & { c: ConsoleContext; pages: Page[]; head: Head }): Html {
  const { caller } = c.var;
  const theme = THEMES.find(({ name }) => name === getCookie(c, "footnote_theme"))?.name ?? "system";
  const flash = takeFlash(c);
  return (
    <Document title={head.title} scripts={["shell", ...(head.scripts ?? [])]} theme={theme}>
      <div class="shell">
        <header class="sidebar">
          <a class="skip button" href="#main">
            Skip to the content
          </a>
          <Brand />
          <Button type="button" look="quiet" icon="menu" aria-label="Menu" popovertarget="menu" />
          <div class="menu" id="menu" popover="auto">
            <nav aria-label="Main">
              {pages
                .filter(({ role }) => isAtLeast(caller.role, role))
                .map(({ path, title, icon }) => (
                  <a href={path} aria-current={`${c.req.path}/`.startsWith(`${path}/`) ? "page" : undefined}>
                    <Icon name={icon} />
                    {title}
                  </a>
                ))}
            </nav>
            <div class="account">
              <a href="/account">
                <strong>{caller.name}</strong>
                <span class="muted small">{caller.role}</span>
              </a>
              <form method="post" action="/sign-out">
                <Button look="quiet" small icon="exit" aria-label="Sign out" title="Sign out" />
              </form>
              <div class="themes">
                {THEMES.map(({ name, label, icon }) => (
                  <Button
                    type="button"
                    look="quiet"
                    small
                    icon={icon}
                    value={name}
                    title={label}
                    aria-label={label}
                    aria-pressed={name === theme ? "true" : "false"}
                  />
                ))}
              </div>
            </div>
          </div>
        </header>
        <main id="main" class="stack" tabindex={-1}>
          {flash && <Notice tone={flash.tone}>{flash.message}</Notice>}
          {children}
        </main>
      </div>
      {head.scripts?.includes("source-panel") && <SourcePanel />}
      <dialog id="confirm" aria-labelledby="confirm-question">
        <form method="dialog" class="stack">
          <p id="confirm-question" />
          <div class="row">
            <Button value="no">Cancel</Button>
            <Button value="yes" look="primary">
              Continue
            </Button>
          </div>
        </form>
      </dialog>
    </Document>
  );
}

function SourcePanel(): Html {
  return (
    <dialog id="panel" aria-label="Source">
      <form method="dialog" class="row">
        <span class="eyebrow">Source</span>
        <LinkButton look="quiet" small icon="external">
          Open as a page
        </LinkButton>
        <Button look="quiet" small icon="cross" aria-label="Close" autofocus />
      </form>
      <div class="panel-body" tabindex={0} />
    </dialog>
  );
}
