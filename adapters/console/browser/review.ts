// Review by keyboard. A key presses, or goes to, the element that names it in `aria-keyshortcuts`.
import { on } from "./dom.ts";

const SWITCHED_OFF = "footnote-shortcuts-off";
const TYPED_IN = "textarea, input[type=text]";
const STEPS: Record<string, number> = { J: 1, K: -1 };

const root = document.documentElement;
const withShortcut = (key: string): HTMLElement | null =>
  document.querySelector(`main [aria-keyshortcuts~="${CSS.escape(key)}"]`);

function showSwitch(): void {
  const off = root.toggleAttribute("data-no-shortcuts", localStorage.getItem(SWITCHED_OFF) === "true");
  for (const box of document.querySelectorAll<HTMLInputElement>("#shortcuts")) box.checked = !off;
}

showSwitch();
// A verdict replaces the page's content, and the switch with it.
on("focusin", "main", showSwitch);
on<"change", HTMLInputElement>("change", "#shortcuts", ({ checked }) => {
  localStorage.setItem(SWITCHED_OFF, String(!checked));
  showSwitch();
});

on("keydown", "body", (_body, event) => {
  if (!event.isComposing && !document.querySelector("dialog[open]") && act(event)) event.preventDefault();
});

/** Whether the key was taken. */
function act({ key, ctrlKey, metaKey, altKey, repeat, target }: KeyboardEvent): boolean {
  const focused = target as HTMLElement;
  if (ctrlKey || metaKey) return key === "Enter" && press(withShortcut("Control+Enter"));
  if (focused.matches(TYPED_IN)) {
    if (key === "Escape") focused.blur();
    // A verdict is final, so Enter in a field is not enough to give it.
    return key === "Enter" && focused.matches("input");
  }
  if (altKey || root.hasAttribute("data-no-shortcuts")) return false;
  const rating = focused.closest(".rating");
  if (rating && /^[0-5]$/.test(key)) return rate(rating, Number(key));
  const step = STEPS[key.toUpperCase()];
  if (step) return move(focused, step);
  // A key that is held down would skip one item after another.
  return !repeat && press(withShortcut(key.toUpperCase()));
}

function press(control: HTMLElement | null): boolean {
  const chosen = control?.querySelector<HTMLElement>(":checked");
  (chosen ?? control)?.focus();
  if (!chosen) control?.click();
  return control !== null;
}

function rate(rating: Element, value: number): boolean {
  press(rating.querySelectorAll("input")[value] ?? null);
  rating.nextElementSibling?.querySelector<HTMLElement>(":checked")?.focus();
  return true;
}

function move(focused: HTMLElement, step: number): boolean {
  const items = [...document.querySelectorAll<HTMLElement>(".queue-item:enabled")];
  items[Math.max(0, items.indexOf(focused) + step)]?.focus();
  return items.length > 0;
}
