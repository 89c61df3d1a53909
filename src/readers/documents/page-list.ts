// More ranges than this would make a warning unreadable.
const MOST_RANGES = 12;

/** `page 3`, or `pages 3, 7–9`, from numbers in rising order. */
export function pageList(noun: "page" | "slide", numbers: number[]): string {
  const ranges: [first: number, last: number][] = [];
  for (const number of numbers) {
    const range = ranges.at(-1);
    if (range?.[1] === number - 1) range[1] = number;
    else ranges.push([number, number]);
  }
  const shown = ranges.slice(0, MOST_RANGES).map(([first, last]) => (first === last ? first : `${first}–${last}`));
  const rest = ranges.slice(MOST_RANGES).reduce((count, [first, last]) => count + last - first + 1, 0);
  return `${noun}${numbers.length > 1 ? "s" : ""} ${shown.join(", ")}${rest > 0 ? ` and ${rest} more` : ""}`;
}
