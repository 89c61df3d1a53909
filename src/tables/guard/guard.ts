import type {
  A_Indirection,
  ColumnRef,
  CommonTableExpr,
  FuncCall,
  JoinExpr,
  Node,
  RangeFunction,
  RangeVar,
  SelectStmt,
  SQLValueFunction,
  TypeCast,
} from "libpg-query";
import { KbError, messageOf } from "../../errors.ts";
import { CLOCKS, FUNCTIONS, NODES, TYPES } from "./allowed.ts";
import type { Rounding } from "./rounding.ts";

/** A query that holds nothing but what is allowed. Whether its tables may be read is for the caller to see. */
export interface GuardedQuery {
  /** The one statement, without its semicolon. */
  text: string;
  /** Every name that it reads from, in order of appearance. */
  relations: Set<string>;
  /** The names that it defines itself, with WITH. */
  defined: Set<string>;
  /** The column names that it mentions, and `*`. */
  columns: Set<string>;
  roundings: Rounding[];
}

interface Findings extends Omit<GuardedQuery, "text"> {
  functionAliases: { alias: string; columns: string[] }[];
  references: string[][];
}

const MAX_CHARACTERS = 20_000;

const refuse = (message: string): never => {
  throw new KbError("sql", message);
};

/** Parses a query with Postgres's own parser, and refuses all but one plain SELECT. */
export async function guard(query: string): Promise<GuardedQuery> {
  if (query.length > MAX_CHARACTERS) refuse(`A query can be ${MAX_CHARACTERS} characters at most.`);
  // The parser would stop at a NUL, and so not see all that is sent.
  if (query.includes("\0")) refuse("A query can't hold a NUL character.");
  if (!query.trim()) refuse("The query is empty.");
  const { parse } = await import("libpg-query");
  const { stmts = [] } = await parse(query).catch((error) => refuse(`That is not valid SQL: ${messageOf(error)}.`));
  const [first] = stmts;
  if (stmts.length !== 1 || !first?.stmt || !("SelectStmt" in first.stmt)) return refuse("Only one SELECT can be run.");

  const found: Findings = {
    relations: new Set(),
    defined: new Set(),
    columns: new Set(),
    roundings: [],
    functionAliases: [],
    references: [],
  };
  walk(first.stmt, found);
  refuseCallsInDisguise(found);
  const { stmt_location: start = 0, stmt_len: length } = first;
  const text = Buffer.from(query).toString("utf8", start, length ? start + length : undefined);
  const { relations, defined, columns, roundings } = found;
  return { text: text.trim(), relations, defined, columns, roundings };
}

function walk(tree: object, found: Findings): void {
  const pending: unknown[] = [tree];
  for (const value of pending) {
    if (typeof value !== "object" || value === null) continue;
    for (const [key, child] of Object.entries(value)) {
      // A node is tagged with its kind, in capitals. The sides of a UNION are SELECTs without the tag.
      if (/^[A-Z]/.test(key) && !NODES.has(key)) refuseNode(key);
      const kind = (key === "larg" || key === "rarg") && "op" in value ? "SelectStmt" : key;
      CHECKS[kind]?.(child as never, found);
      pending.push(child);
    }
  }
}

function refuseNode(kind: string): never {
  if (kind.endsWith("Stmt") || kind === "LockingClause") return refuse("A query can only read.");
  return refuse(`The query uses a kind of SQL that is not allowed (${kind}).`);
}

const namesOf = (nodes: Node[] = []): string[] => nodes.map((node) => ("String" in node && node.String.sval) || "*");

/** The parser puts `pg_catalog` before the names that it supplies for SQL's own syntax. */
const builtIn = (nodes: Node[] | undefined): string =>
  namesOf(nodes)
    .join(".")
    .replace(/^pg_catalog\./, "");

const CHECKS: Record<string, ((node: never, found: Findings) => void) | undefined> = {
  SelectStmt({ intoClause, withClause }: SelectStmt) {
    if (intoClause) refuse("A query can only read.");
    if (withClause?.recursive) refuse("WITH RECURSIVE is not allowed.");
  },
  CommonTableExpr({ ctename = "" }: CommonTableExpr, found) {
    // Outside its scope the name would fall through to Postgres's catalog, where every name starts so.
    if (ctename.startsWith("pg_")) refuse("A name given with WITH can't start with pg_.");
    found.defined.add(ctename);
  },
  RangeVar({ schemaname, relname = "" }: RangeVar, found) {
    if (schemaname) refuse("Name a table without a schema.");
    found.relations.add(relname);
  },
  RangeFunction({ alias }: RangeFunction, found) {
    if (!alias?.aliasname) refuse("A function in FROM needs an alias, such as: generate_series(1, 12) as months(n).");
    else found.functionAliases.push({ alias: alias.aliasname, columns: namesOf(alias.colnames) });
  },
  JoinExpr({ usingClause }: JoinExpr, found) {
    for (const name of namesOf(usingClause)) found.columns.add(name);
  },
  ColumnRef({ fields }: ColumnRef, found) {
    const names = namesOf(fields);
    if (names.length > 2) refuse("Name a column without a schema.");
    found.columns.add(names.at(-1) ?? "");
    found.references.push(names);
  },
  FuncCall({ funcname, args: [, second] = [], location = 0 }: FuncCall, found) {
    const places = second && "A_Const" in second && second.A_Const.location;
    if (places && builtIn(funcname) === "round") found.roundings.push([location, places]);
    if (!FUNCTIONS.has(builtIn(funcname))) refuse(`The function ${builtIn(funcname)} is not allowed.`);
  },
  TypeCast({ typeName }: TypeCast) {
    if (!TYPES.has(builtIn(typeName?.names))) refuse(`A cast to ${builtIn(typeName?.names)} is not allowed.`);
  },
  SQLValueFunction({ op = "SVFOP_CURRENT_DATE" }: SQLValueFunction) {
    if (!CLOCKS.test(op)) refuse(`The function ${op.replace("SVFOP_", "").toLowerCase()} is not allowed.`);
  },
  A_Indirection({ indirection = [] }: A_Indirection) {
    // Postgres reads `(10).pg_sleep` as `pg_sleep(10)`.
    if (indirection.some((step) => "String" in step)) refuse("Selecting a field with (…).name is not allowed.");
  },
};

/** Where `g` is a function in FROM, Postgres reads `g.pg_sleep` as `pg_sleep(g)`, unless `g` has such a column. */
function refuseCallsInDisguise({ functionAliases, references }: Findings): void {
  for (const { alias, columns } of functionAliases) {
    const stray = references.find(([table, column = "*"]) => table === alias && ![...columns, "*"].includes(column));
    if (stray) refuse(`${alias} has no column ${stray[1]}. Name its columns in its alias, such as: ${alias}(n).`);
  }
}
