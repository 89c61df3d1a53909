// A run's report, which src/evals/reports words once for every format, as HTML.
import type { Block } from "../../../../src/evals/reports/outline.ts";
import { sum } from "../../../../src/evals/statistics/descriptive.ts";
import type { Html } from "../../ui/html.ts";
import { Card } from "../../ui/layout.tsx";
import { share } from "../../ui/scale.ts";
import { Badge, Notice } from "../../ui/status.tsx";
import { Scroller } from "../../ui/table.tsx";

type Of<Kind extends Block["kind"]> = Extract<Block, { kind: Kind }>;

const RESULTS = new Map<string | undefined, () => Html>([
  ["passed", () => <Badge tone="good">passed</Badge>],
  ["FAILED", () => <Badge tone="bad">failed</Badge>],
]);

/** A card for each heading. */
export function Sections({ blocks }: { blocks: Block[] }): Html {
  const sections: { title?: string; blocks: Block[] }[] = [{ blocks: [] }];
  for (const block of blocks) {
    if (block.kind === "heading") sections.push({ title: block.text, blocks: [] });
    else sections.at(-1)?.blocks.push(block);
  }
  return (
    <>
      {sections.map(({ title, blocks }) =>
        title ? (
          <Card flush title={title}>
            <div class="outline">{blocks.map(draw)}</div>
          </Card>
        ) : (
          <div class="lead muted">{blocks.map(draw)}</div>
        ),
      )}
    </>
  );
}

function draw(block: Block): Html | null {
  switch (block.kind) {
    case "heading":
      return null;
    case "text":
      return block.tone ? <Notice tone={block.tone}>{block.text}</Notice> : <p>{block.text}</p>;
    case "table":
      return <Grid {...block} />;
    case "entry":
      return <Entry {...block} />;
    case "bars":
      return <Shares {...block} />;
  }
}

function Grid({ header, rows }: Of<"table">): Html {
  return (
    <Scroller>
      <table>
        <thead>
          <tr>{header.map((title) => (title ? <th scope="col">{title}</th> : <td />))}</tr>
        </thead>
        <tbody>
          {rows.map(([name, ...cells]) => (
            <tr>
              <th scope="row">{RESULTS.get(name)?.() ?? name}</th>
              {cells.map((cell) => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

function Entry({ title, lines }: Of<"entry">): Html {
  return (
    <div class="entry">
      <h3 dir="auto">{title}</h3>
      <dl>{lines.map(([label, text]) => [<dt class="muted">{label}</dt>, <dd dir="auto">{text}</dd>])}</dl>
    </div>
  );
}

/** Only for the eye: the table after it has the figures. */
function Shares({ legend, bars }: Of<"bars">): Html {
  return (
    <div class="shares small" aria-hidden="true">
      {bars.map(({ label, counts }) => {
        const part = (count: number): string => share((100 * count) / (sum(counts) || 1));
        return (
          <>
            <span>{label}</span>
            <svg aria-hidden="true">
              {counts.map((count, i) => (
                <rect x={part(sum(counts.slice(0, i)))} width={part(count)} height="100%" fill={legend[i]?.color} />
              ))}
            </svg>
          </>
        );
      })}
      <p class="row muted">
        {legend.map(({ label, color }) => (
          <span>
            <svg class="swatch" aria-hidden="true">
              <rect width="100%" height="100%" fill={color} />
            </svg>
            {label}
          </span>
        ))}
      </p>
    </div>
  );
}
