// Opens a footnote beside the page. Without this, its link leads to the same view as a page of its own.
import { find, on, parse } from "./dom.ts";

const showQuote = (root: ParentNode): void => root.querySelector("mark")?.scrollIntoView({ block: "center" });

const shown = document.querySelector("main > .source");
if (shown) showQuote(shown);

on<"click", HTMLAnchorElement>("click", "a[data-source]", async (link, event) => {
  if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
  event.preventDefault();
  const html = await fetch(link.href).then(
    (response) => response.text(),
    () => "",
  );
  const view = parse(html).querySelector("[data-panel]");
  // The session has ended, or the server is away: the page itself says what to do.
  if (!view) return location.assign(link.href);
  const panel = find<HTMLDialogElement>("#panel");
  find(".panel-body", panel).replaceChildren(view);
  find<HTMLAnchorElement>("a", panel).href = link.href;
  panel.showModal();
  showQuote(panel);
});

on<"click", HTMLDialogElement>("click", "#panel", (panel, event) => event.target === panel && panel.close());
