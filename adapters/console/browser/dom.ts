/** An element that the server always renders. */
export function find<Found extends Element = HTMLElement>(selector: string, root: ParentNode = document): Found {
  const found = root.querySelector<Found>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

/** Listens on the document, so that elements which arrive later are covered too. */
export function on<Name extends keyof DocumentEventMap, Target extends Element = HTMLElement>(
  name: Name,
  selector: string,
  listener: (target: Target, event: DocumentEventMap[Name]) => unknown,
): void {
  document.addEventListener(name, (event) => {
    const target = event.target instanceof Element && event.target.closest<Target>(selector);
    if (target) listener(target, event);
  });
}

/** Only for markup that the console's server has rendered, and so escaped. */
export function parse(html: string): DocumentFragment {
  const template = document.createElement("template");
  template.innerHTML = html;
  return template.content;
}

/** A copy of the one element in a `<template>`. */
export function stamp(selector: string): HTMLElement {
  return find("*", document.importNode(find<HTMLTemplateElement>(selector).content, true));
}

/** Puts the element of a newly rendered page in the place of its namesake. */
export function replace(selector: string, html: string): HTMLElement {
  const fresh = find(selector, parse(html));
  find(selector).replaceWith(fresh);
  return fresh;
}
