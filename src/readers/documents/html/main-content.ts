import { UNSEEN_TAGS } from "./tags.ts";
import { type Element, findAll, type Node, textIn } from "./tree.ts";

const FURNITURE_TAGS = /^(?:nav|dialog|noscript)$/;
const FURNITURE_ROLES = /^(?:navigation|banner|contentinfo|search|menu|menubar|toolbar|dialog|alertdialog)$/;
// Whole class names and ids, of common themes, MediaWiki and Sphinx among them.
const FURNITURE_NAMES =
  /(?:^| )(?:nav|navbar|navbox|navigation|breadcrumbs?|sidebar|sphinxsidebar|toc|(?:site-|page-)?footer|site-header|skip-link|sr-only|visually-hidden|noprint|headerlink|hash-link|mw-editsection|mw-jump-link|mw-portlet|catlinks|printfooter|cookie-(?:banner|consent|notice|bar))(?: |$)/i;
// What is marked as the main part is trusted to be, unless it holds less of the page's text than this.
const LEAST_MAIN_SHARE = 0.2;

/** The page without the menus, banners and footers that every page of a site repeats. */
export function mainContent(page: Element): Element {
  const whole = textLength(page);
  const pruned = prune(page, false, whole);
  const main = { ...page, children: findAll(pruned, isMain) };
  return textLength(main) > textLength(pruned) * LEAST_MAIN_SHARE ? main : pruned;
}

const isMain = ({ tag, attributes }: Element): boolean => tag === "main" || attributes.role === "main";

function prune(element: Element, inContent: boolean, whole: number): Element {
  const inside = inContent || isMain(element) || element.tag === "article" || element.tag === "section";
  const children = element.children.flatMap((node): Node[] => {
    if (typeof node === "string") return [node];
    // A name can mislead: a wrapper called "sidebar" may hold the whole page.
    if (isHidden(node) || (isFurniture(node, inside) && textLength(node) <= whole * 0.7)) return [];
    return [prune(node, inside, whole)];
  });
  return { ...element, children };
}

/** Closed tabs and accordions are hidden too, but a reader can open those. */
function isHidden({ tag, attributes }: Element): boolean {
  if (/^(?:html|body)$/.test(tag) || attributes.hidden === "until-found") return false;
  if (attributes.role === "tabpanel" || attributes["aria-labelledby"]) return false;
  if (/accordion|collaps|answer|\btab\b/i.test(attributes.class ?? "")) return false;
  return attributes.hidden !== undefined || /display: ?none|visibility: ?hidden/i.test(attributes.style ?? "");
}

function isFurniture(element: Element, inContent: boolean): boolean {
  const { tag, attributes } = element;
  if (FURNITURE_TAGS.test(tag) || FURNITURE_ROLES.test(attributes.role ?? "")) return true;
  if (tag === "button") return attributes["aria-expanded"] === undefined;
  if (tag === "a" && attributes.href?.startsWith("#")) return /^[\s#¶§🔗↩↑^\u200b]*$/u.test(textIn(element));
  if (!inContent && (tag === "footer" || (tag === "header" && findAll(element, "h1").length === 0))) return true;
  return (
    FURNITURE_NAMES.test(attributes.class ?? "") ||
    (tag !== "section" && !/^h\d$/.test(tag) && FURNITURE_NAMES.test(attributes.id ?? ""))
  );
}

function textLength(node: Node): number {
  if (typeof node === "string") return node.trim().length;
  return UNSEEN_TAGS.has(node.tag) ? 0 : node.children.reduce((sum, child) => sum + textLength(child), 0);
}
