import { type Quantity, roundsFrom } from "./quantities.ts";

const OPERATORS: [pattern: RegExp, symbol: string][] = [
  [/\+|\bplus\b/i, "+"],
  [/\s[-–]\s|−|\b(?:minus|less)\b/i, "-"],
  [/[×*]|\sx\s|\b(?:times|multiplied by|at)\b/i, "*"],
  [/÷|\s\/\s|\bdivided by\b/i, "/"],
];
const SAYS_HOW = /\b(?:total(?:s|ling|ing)?|altogether|combined|in all|sum)\b/i;
const SAYS_CHANGE =
  /\b(?:difference|increased?|decreased?|rise|rose|grew|fell|drop(?:ped)?|up|down|more|fewer|less|left|leaves|remain\w*)\b/i;
/** Between two operands there is room for an operator and a few words, such as `of leave + `. */
const LONGEST_GAP = 40;
// Nobody cites a source for the days in a week or the hundred in a percentage.
const CONSTANTS = new Set([7, 12, 24, 52, 60, 100, 365, 1000]);

const amount = ({ values, scale }: Quantity): number => (values[0] ?? 0) * scale;
const isPercent = ({ unit }: Quantity): boolean => unit?.measures === "percent";
/** What it counts for in a calculation: 0.06 for `6%`. */
const worth = (quantity: Quantity): number => amount(quantity) / (isPercent(quantity) ? 100 : 1);

/** Those of a claim's quantities that follow from its `known` ones by arithmetic that the claim shows. */
export function derived(claim: string, quantities: Quantity[], known: Quantity[]): Set<Quantity> {
  const found = new Set<Quantity>();
  // With 6% come the 1 of `(1 + 6%)`, and the 1.06 and 0.94 that add it and take it off.
  const factors = known.filter(isPercent).flatMap((share) => [1, 1 + worth(share), 1 - worth(share)]);
  const usable = (operand: Quantity): boolean =>
    known.includes(operand) ||
    found.has(operand) ||
    CONSTANTS.has(amount(operand)) ||
    (!operand.unit && factors.some((factor) => roundsFrom({ ...operand, precision: 0 }, factor)));
  const accept = (value: number, operands: Quantity[], candidates = quantities): void => {
    const results = candidates.filter((result) => !operands.includes(result) && roundsFrom(result, Math.abs(value)));
    if (results.length > 0) for (const quantity of [...results, ...operands]) found.add(quantity);
  };

  const shown = expressions(claim, quantities);
  for (const { operands, tokens } of shown) {
    if (!operands.every(usable)) continue;
    accept(evaluate(tokens), operands);
    accept(100 * evaluate(tokens), operands, quantities.filter(isPercent));
  }
  if (shown.length > 0) return found;

  if (SAYS_HOW.test(claim) && known.length > 1)
    accept(
      known.map(amount).reduce((a, b) => a + b),
      known,
    );
  if (SAYS_CHANGE.test(claim) && known.length === 2) {
    const [a = 0, b = 0] = known.map(amount);
    for (const change of [b - a, (100 * (b - a)) / a, (100 * (b - a)) / b]) accept(change, known);
  }
  return found;
}

type Token = number | string;

/** Each run of quantities that operators join, such as `(25 days + 5 days) × 2`. */
function expressions(claim: string, quantities: Quantity[]): { operands: Quantity[]; tokens: Token[] }[] {
  const runs: { operands: Quantity[]; tokens: Token[] }[] = [];
  for (const quantity of quantities) {
    const run = runs.at(-1);
    const last = run?.operands.at(-1);
    const gap = claim.slice(last ? last.index + last.text.length : 0, quantity.index);
    const opening = [...(/\(*$/.exec(gap.slice(-4))?.[0] ?? "")];
    const operator = last && operatorIn(gap, last);
    if (run && operator) {
      run.operands.push(quantity);
      run.tokens.push(...(gap.match(/\)/g) ?? []), operator, ...opening, worth(quantity));
    } else {
      runs.push({ operands: [quantity], tokens: [...opening, worth(quantity)] });
    }
  }
  return runs.filter(({ operands }) => operands.length > 1);
}

function operatorIn(gap: string, before: Quantity): string | undefined {
  if (gap.length > LONGEST_GAP || /[=≈,;]/.test(gap)) return undefined;
  if (isPercent(before) && /^ (?:\w+ ){0,2}(?:of|on) /.test(gap)) return "*";
  return OPERATORS.find(([pattern]) => pattern.test(gap))?.[1];
}

function evaluate(expression: Token[]): number {
  const tokens = [...expression];
  const operand = (): number => {
    const token = tokens.shift();
    if (token !== "(") return Number(token);
    const value = sum();
    tokens.shift();
    return value;
  };
  const product = (): number => {
    let value = operand();
    while (tokens[0] === "*" || tokens[0] === "/")
      value = tokens.shift() === "*" ? value * operand() : value / operand();
    return value;
  };
  const sum = (): number => {
    let value = product();
    while (tokens[0] === "+" || tokens[0] === "-") value += tokens.shift() === "+" ? product() : -product();
    return value;
  };
  return sum();
}
