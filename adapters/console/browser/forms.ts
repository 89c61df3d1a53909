import { find, parse } from "./dom.ts";
import { messageOf, post } from "./requests.ts";

/** Sends a form without leaving the page, so that what was typed is still there if it is refused. */
export async function submit(form: HTMLFormElement, event: SubmitEvent): Promise<void> {
  event.preventDefault();
  const { confirm, replaces = "main" } = form.dataset;
  if (form.ariaBusy === "true" || (confirm && !(await confirmed(confirm, event.submitter)))) return;
  const problem = find(".form-problem", form);
  problem.textContent = "";
  form.ariaBusy = "true";
  try {
    // A field named "action" would hide the property of that name.
    const url = event.submitter?.getAttribute("formaction") ?? form.getAttribute("action") ?? "";
    const response = await post(url, new FormData(form, event.submitter));
    if (response.headers.get("content-type")?.includes("json")) {
      return go(((await response.json()) as { location: string }).location);
    }
    const fresh = find(replaces, parse(await response.text()));
    form.closest(replaces)?.replaceWith(fresh);
    if (replaces === "main") scrollTo(0, 0);
    (fresh.querySelector<HTMLElement>("[autofocus]") ?? fresh).focus();
    fresh.querySelector("[data-reveal]")?.scrollIntoView({ block: "nearest" });
  } catch (error) {
    problem.textContent = messageOf(error);
  }
  form.ariaBusy = null;
}

function go(path: string): void {
  const { hash, pathname, search } = new URL(path, location.href);
  const onlyScrolls = hash !== "" && pathname === location.pathname && search === location.search;
  location.assign(path);
  if (onlyScrolls) location.reload();
}

function confirmed(question: string, submitter: HTMLElement | null): Promise<boolean> {
  const dialog = find<HTMLDialogElement>("#confirm");
  find("p", dialog).textContent = question;
  find("[value=yes]", dialog).textContent = submitter?.textContent || "Continue";
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes"), { once: true });
  });
}
