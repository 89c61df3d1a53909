// browser/review.ts presses whatever has the `aria-keyshortcuts` of a key.
import { Button, LinkButton } from "../../ui/button.tsx";
import { Choice, Form } from "../../ui/form.tsx";
import type { Html } from "../../ui/html.ts";

/** For the eye. A screen reader has `aria-keyshortcuts`, and the control keeps its plain name. */
export function Key({ children }: { children: string }): Html {
  return (
    // biome-ignore lint/a11y/noAriaHiddenOnFocusable: a kbd takes no focus
    <kbd class="key" aria-hidden="true">
      {children}
    </kbd>
  );
}

/** What is not written beside a control, and the switch that keys of one letter must have (WCAG 2.1.4). */
export function Shortcuts({ keys }: { keys: Record<string, string> }): Html {
  return (
    <div class="shortcuts small">
      <Choice id="shortcuts" label="Keyboard shortcuts" checked />
      {Object.entries(keys).map(([combination, meaning]) => (
        <span class="key muted">
          <kbd>{combination}</kbd> {meaning}
        </span>
      ))}
    </div>
  );
}

export function TakeNext({ children, autofocus }: { children: string; autofocus?: boolean }): Html {
  return (
    <Form action="/review/take" class="row">
      <Button look="primary" aria-keyshortcuts="N" autofocus={autofocus}>
        {children} <Key>N</Key>
      </Button>
    </Form>
  );
}

export function KeyLink({ href, shortcut, children }: { href: string; shortcut: string; children: string }): Html {
  return (
    <LinkButton href={href} aria-keyshortcuts={shortcut}>
      {children} <Key>{shortcut}</Key>
    </LinkButton>
  );
}
