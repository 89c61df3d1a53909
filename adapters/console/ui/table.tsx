import type { Cell } from "../../../src/readers/reading.ts";
import { type Child, classes, type Html } from "./html.ts";

export interface Column<Row> {
  title: string;
  cell(row: Row): Child;
  /** `main` takes the spare width, `number` is set to the right, and the title of `actions` is not shown. */
  kind?: "main" | "number" | "actions" | undefined;
  /** Left out on a phone. */
  minor?: boolean;
}

interface TableProps<Row> {
  /** Its name for screen readers, unlike that of any other table on the page. */
  label: string;
  columns: Column<Row>[];
  rows: readonly Row[];
}

export function Table<Row>({ label, columns, rows }: TableProps<Row>): Html {
  const classOf = ({ kind, minor }: Column<Row>): string | undefined => classes(kind, minor && "minor") || undefined;
  return (
    <Scroller>
      <table aria-label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th scope="col" class={classOf(column)}>
                <span class={column.kind === "actions" ? "visually-hidden" : undefined}>{column.title}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              {columns.map((column) => (
                <td class={classOf(column)}>{column.cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

/** Focusable, since what scrolls must be within reach of the keyboard. */
export function Scroller({ children }: { children: Child }): Html {
  return (
    <div class="scroller" tabindex={0}>
      {children}
    </div>
  );
}

/** What a query gave. */
export function Rows({ label, columns, rows }: { label: string; columns: string[]; rows: Cell[][] }): Html {
  const isFigure = (cell: Cell | undefined): boolean => cell === null || typeof cell === "number";
  return (
    <Table
      label={label}
      rows={rows}
      columns={columns.map((title, i) => ({
        title,
        kind: rows.every((row) => isFigure(row[i])) ? "number" : undefined,
        cell: (row: Cell[]) => String(row[i] ?? ""),
      }))}
    />
  );
}
