import type { Nodes, Parents, Table } from "mdast";
import { parseMarkdown } from "../../../src/text/markdown.ts";
import { type Child, type Html, webUrl } from "./html.ts";
import { Scroller } from "./table.tsx";

/** Draws a run of plain text, as a chance to turn footnote marks into links. */
type Words = (text: string) => Child;

/** Untrusted Markdown. HTML in it stays text, an image is never loaded, and a link always shows where it leads. */
export function Markdown({ text, words = (plain) => plain }: { text: string; words?: Words }): Html {
  return <div class="prose">{render(parseMarkdown(text), words)}</div>;
}

function render(node: Nodes, words: Words): Child {
  const inside = (parent: Parents): Child[] => parent.children.map((child) => render(child, words));
  switch (node.type) {
    case "text":
      return words(node.value);
    case "paragraph":
      return <p dir="auto">{inside(node)}</p>;
    // An answer's headings are no part of the page's outline.
    case "heading":
      return <p class="heading">{inside(node)}</p>;
    case "strong":
      return <strong>{inside(node)}</strong>;
    case "emphasis":
      return <em>{inside(node)}</em>;
    case "delete":
      return <s>{inside(node)}</s>;
    case "inlineCode":
      return <code>{node.value}</code>;
    case "code":
      return <pre>{node.value}</pre>;
    case "blockquote":
      return <blockquote>{inside(node)}</blockquote>;
    case "list":
      return node.ordered ? <ol start={node.start ?? 1}>{inside(node)}</ol> : <ul>{inside(node)}</ul>;
    case "listItem":
      return <li>{inside(node)}</li>;
    case "table":
      return grid(node, words);
    case "break":
      return <br />;
    case "thematicBreak":
      return <hr />;
    case "image":
      return `${node.alt} (${node.url})`;
    case "definition":
      return <p>{`[${node.label}]: ${node.url}`}</p>;
    case "link": {
      const label = node.children.map((child) => ("value" in child ? child.value : "")).join("");
      if (label === node.url && webUrl(label)) return <ExternalLink href={label}>{label}</ExternalLink>;
      // An address such as a@b.co is a link to the parser, and stays text here.
      return [`mailto:${label}`, `http://${label}`].includes(node.url) ? label : [...inside(node), ` (${node.url})`];
    }
    default:
      if ("children" in node) return inside(node);
      return "value" in node ? node.value : null;
  }
}

function grid({ children: [head, ...body], align }: Table, words: Words): Html {
  const classOf = (column: number): string | undefined => (align?.[column] === "right" ? "number" : undefined);
  return (
    <Scroller>
      <table>
        <thead>
          <tr>
            {head?.children.map((cell, i) =>
              cell.children.length > 0 ? (
                <th scope="col" class={classOf(i)}>
                  {render(cell, words)}
                </th>
              ) : (
                <td />
              ),
            )}
          </tr>
        </thead>
        <tbody>
          {body.map((row) => (
            <tr>
              {row.children.map((cell, i) => (
                <td class={classOf(i)}>{render(cell, words)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

/** Plain text, unless `href` is a web address. */
export function ExternalLink({ href, children }: { href: string | null | undefined; children: Child }): Html {
  return webUrl(href) ? (
    <a href={webUrl(href)} target="_blank" rel="noreferrer">
      {children}
    </a>
  ) : (
    <span>{children}</span>
  );
}
