// What every page has: forms, the theme, copy buttons, and times on the reader's clock.
import { find, on } from "./dom.ts";
import { submit } from "./forms.ts";

const YEAR_SECONDS = 365 * 24 * 60 * 60;
const COPIED_MS = 2000;

on<"submit", HTMLFormElement>("submit", "form[data-replaces]", submit);

// A form stays busy while its page is left, and Back may bring that very page again.
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

// On a phone, the tabs may be wider than the screen.
const tab = document.querySelector<HTMLElement>(".tabs [aria-current]");
tab?.parentElement?.scrollTo(tab.getBoundingClientRect().right - innerWidth * 0.75, 0);

on<"click", HTMLButtonElement>("click", ".themes button", (chosen) => {
  document.documentElement.dataset.theme = chosen.value;
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is missing on plain HTTP
  document.cookie = `footnote_theme=${chosen.value}; path=/; max-age=${YEAR_SECONDS}; samesite=lax`;
  for (const button of document.querySelectorAll(".themes button")) button.ariaPressed = String(button === chosen);
});

on("click", "[data-copies]", async (button) => {
  const source = find(`#${button.dataset.copies}`);
  // Where there is no clipboard, as on plain HTTP, the text is at least selected.
  getSelection()?.selectAllChildren(source);
  if (!navigator.clipboard || button.textContent === "Copied") return;
  await navigator.clipboard.writeText(source.textContent);
  const label = [...button.childNodes];
  button.textContent = "Copied";
  setTimeout(() => button.replaceChildren(...label), COPIED_MS);
});

on("pointerover", "time[datetime]", (time) => {
  time.title = new Date(time.getAttribute("datetime") ?? "").toLocaleString();
});
