import { find, parse, replace, stamp } from "./dom.ts";
import { droppedFiles, type NamedFile, named } from "./dropped-files.ts";
import { FROM_SCRIPT, messageOf, reasonIn, UNREACHABLE } from "./requests.ts";

const MEGABYTE = 2 ** 20;

const form = find<HTMLFormElement>("#upload");
const picker = find<HTMLInputElement>("[type=file]", form);
const list = find("#uploads");
const summary = find("#upload-summary");
const megabytes = Number(form.dataset.megabytes);

/** Files go one at a time, as the server reads them. */
let queue = Promise.resolve();

picker.addEventListener("change", () => {
  add([...(picker.files ?? [])].map(named));
  picker.value = "";
});

// The whole page takes a drop: a file that missed the zone would otherwise be opened in its place.
document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  form.classList.add("dragging");
});
document.addEventListener("dragleave", ({ relatedTarget }) => relatedTarget || form.classList.remove("dragging"));
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  form.classList.remove("dragging");
  droppedFiles(event.dataTransfer).then(add, (error) => {
    summary.textContent = `That folder could not be read: ${messageOf(error)}`;
  });
});

addEventListener("beforeunload", (event) => list.querySelector("progress") && event.preventDefault());

function add(files: NamedFile[]): void {
  if (files.length === 0) return;
  const collection = find<HTMLSelectElement>("select", form).value;
  for (const [i, file] of files.entries()) {
    const row = stamp("#uploading");
    find("strong", row).textContent = file.name;
    list.append(row);
    const isRepeat = files.findIndex(({ name }) => name === file.name) < i;
    queue = queue.then(async () => {
      const result = isRepeat
        ? refused(file, "Another of these files has that name. Rename one of them.")
        : await upload(file, collection, row).then(parse, (error) => refused(file, messageOf(error)));
      row.replaceWith(result);
      summarize();
    });
  }
  summarize();
  queue = queue.then(refreshDocuments);
}

function refused({ name }: NamedFile, reason: string): HTMLElement {
  const row = stamp("#not-uploaded");
  find("strong", row).textContent = name;
  find("p", row).textContent = reason;
  return row;
}

function summarize(): void {
  const total = list.children.length;
  const waiting = list.querySelectorAll("progress").length;
  const inside = total - list.querySelectorAll("[data-failed]").length;
  summary.textContent =
    waiting > 0
      ? `Adding ${total - waiting + 1} of ${total}…`
      : `${inside} of ${total} ${total === 1 ? "file" : "files"} ${inside === 1 ? "is" : "are"} in the knowledge base.`;
}

/** Gives the markup of the result. It is not `fetch`, which tells nothing of an upload's progress. */
async function upload({ name, load }: NamedFile, collection: string, row: HTMLElement): Promise<string> {
  const file = await load();
  if (file.size > megabytes * MEGABYTE) throw new Error(`It is over the limit of ${megabytes} MB. Add it in parts.`);
  const fields = new FormData();
  fields.set("collection", collection);
  fields.set("name", name);
  fields.set("files[]", file);
  const [state, progress] = [find(".badge", row), find<HTMLProgressElement>("progress", row)];
  state.textContent = "Uploading";
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", form.action);
    request.setRequestHeader("accept", FROM_SCRIPT.accept);
    request.upload.onprogress = ({ loaded, total }) => progress.setAttribute("value", String(loaded / total));
    request.upload.onload = () => {
      state.textContent = "Reading";
      progress.removeAttribute("value");
    };
    request.onerror = () => reject(new Error(UNREACHABLE));
    request.onload = () =>
      request.status === 200
        ? resolve(request.response)
        : reject(new Error(reasonIn(request.response, request.status)));
    request.send(fields);
  });
}

/** The results stand whether or not the list below can be brought up to date. */
async function refreshDocuments(): Promise<void> {
  await fetch(location.href)
    .then(async (response) => replace("#documents", await response.text()))
    .catch(() => {});
}
