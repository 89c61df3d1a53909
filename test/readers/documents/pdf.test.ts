import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { lines, makePdf, row, type Text } from "./make-pdf.ts";
import { outlineOf, readAs, textOf } from "./reading.ts";

const text = (...texts: Text[][]) => textOf("a.pdf", makePdf([texts.flat()]));

const LEFT = [
  "Every visitor signs the book at the front desk and",
  "is given a badge that must be worn where it can",
  "be seen for as long as the visit lasts, and which",
  "is handed back to the host before the visitor goes",
];
const RIGHT = [
  "out by the main door. Badges that are lost must be",
  "reported to the desk on the same day so that they",
  "can be cancelled before someone else finds them",
  "and uses them to get into the building.",
];
const PARAGRAPH = [...LEFT, ...RIGHT].join(" ");

describe("two columns are read one after the other", () => {
  const [left, right] = [lines(60, 200, LEFT), lines(320, 200, RIGHT)];
  test.each([
    ["in turn", [...left, ...right]],
    ["right one first", [...right, ...left]],
    ["a line of each at a time", left.flatMap((line, i) => [line, right[i]])],
  ])("when drawn %s", async (_, drawn) => {
    expect(await text(drawn)).toBe(PARAGRAPH);
  });

  test("under a title that is drawn last, and around a footnote", async () => {
    const title = [{ text: "Rules for visitors to the head office", x: 150, y: 150, size: 18 }];
    const footnote = lines(60, 300, ["1 Couriers need not sign."], { size: 7 });
    expect(await outlineOf("a.pdf", makePdf([[...left, ...footnote, ...right, ...title]]))).toEqual([
      ["Rules for visitors to the head office", `${PARAGRAPH}\n\n1 Couriers need not sign.`],
    ]);
  });
});

describe("a table has a row a line", () => {
  const rows = [
    row(200, { 300: "2025", 400: "2024" }),
    row(214, { 60: "Sales", 280: "$", 300: "1,200", 380: "$", 400: "900" }),
    row(228, { 60: "Refunds", 400: "(15)" }),
    row(242, { 60: "Net", 300: "1,200", 400: "885" }),
  ];
  const expected = "|  | 2025 | 2024 |\n| Sales | $1,200 | $900 |\n| Refunds |  | (15) |\n| Net | 1,200 | 885 |";

  test("with each figure under its heading, in whatever order it is drawn", async () => {
    const cells = rows.flat();
    const drawn = fc.shuffledSubarray(cells, { minLength: cells.length });
    await fc.assert(
      fc.asyncProperty(drawn, async (texts) => (await text(texts)) === expected),
      { seed: 5, numRuns: 25, examples: [[cells], [cells.toSorted((a, b) => a.x - b.x)]] },
    );
  });

  test("on a page that is turned", async () => {
    const turned = rows.flat().map(({ text, x, y }) => ({ text, x: y, y: 792 - x, degrees: 90 }));
    expect(await textOf("a.pdf", makePdf([turned], { page: "/Rotate 90" }))).toBe(expected);
  });

  test("when cells wrap, and when a label stands alone", async () => {
    const drawn = [
      row(200, { 60: "Item", 300: "Cost" }),
      row(214, { 60: "Travel:" }),
      lines(60, 228, ["Trains and", "night buses"]),
      row(240, { 300: "40" }),
      row(254, { 60: "Hotels", 300: "Ask the" }),
      row(266, { 300: "office" }),
    ];
    expect(await text(...drawn)).toBe(
      "| Item | Cost |\n| Travel: |  |\n| Trains and night buses | 40 |\n| Hotels | Ask the office |",
    );
  });

  test("without its dot leaders", async () => {
    expect(await text(lines(60, 200, ["Rent ................ 1,200", "Power .............. 300"]))).toBe(
      "| Rent | 1,200 |\n| Power | 300 |",
    );
  });
});

test("a hyphen at the end of a line stays only if the word has one", async () => {
  const wrapped = [
    "Staff on a full-time contract may claim reim-",
    "bursement for a desk, and so may any full-",
    "time contractor.",
  ];
  expect(await text(lines(60, 200, wrapped))).toBe(
    "Staff on a full-time contract may claim reimbursement for a desk, and so may any full-time contractor.",
  );
});

test("bullets make a list, and short lines are not run together", async () => {
  const list = [row(200, { 60: "•", 78: "Bring a laptop" }), row(212, { 60: "•", 78: "Bring a charger" })];
  expect(await text(...list, lines(60, 250, ["Ana Ruiz", "Lisbon"]))).toBe(
    "- Bring a laptop\n- Bring a charger\n\nAna Ruiz\n\nLisbon",
  );
});

test("larger and bolder lines are headings, which carry over to the next page", async () => {
  const first = [
    { text: "Handbook", x: 60, y: 120, size: 20 },
    { text: "Visitors", x: 60, y: 170, font: "bold" as const },
    ...lines(60, 200, LEFT),
  ];
  const { sections } = await readAs("a.pdf", makePdf([first, lines(60, 200, RIGHT)]));
  expect(sections).toEqual([
    { headings: ["Handbook", "Visitors"], page: 1, text: LEFT.join(" ") },
    { headings: ["Handbook", "Visitors"], page: 2, text: RIGHT.join(" ") },
  ]);
});

test("a running header and a watermark are kept once and page numbers never, but facts in the margin stay", async () => {
  const pages = [1, 2, 3, 4].map((n) => [
    ...lines(60, 40, ["Acme handbook", `The limit is ${n * 50} euros.`]),
    { text: "DRAFT", x: 200, y: 500, size: 60, degrees: 45 },
    { text: `Page ${n} of 4`, x: 280, y: 760 },
  ]);
  expect((await outlineOf("a.pdf", makePdf(pages))).map(([, body]) => body)).toEqual([
    "Acme handbook\n\nThe limit is 50 euros.\n\nDRAFT",
    "The limit is 100 euros.",
    "The limit is 150 euros.",
    "The limit is 200 euros.",
  ]);
});

test("the one footer that is kept loses its page number, and not its year", async () => {
  const footed = (last: (n: number) => string) =>
    [1, 2, 3].map((n) => [
      ...lines(60, 200, [`The limit is ${n * 50} euros.`]),
      { text: "Acme handbook", x: 60, y: 760 },
      { text: last(n), x: 500, y: 760 },
    ]);
  const first = async (last: (n: number) => string) => (await outlineOf("a.pdf", makePdf(footed(last))))[0][1];
  expect(await first((n) => `Page ${n}`)).toBe("The limit is 50 euros.\n\nAcme handbook");
  expect(await first(() => "2026")).toContain("2026");
});

test("a footnote's mark doesn't become a digit of the number before it", async () => {
  expect(
    await text([
      { text: "2019", x: 60, y: 200 },
      { text: "4", x: 82.3, y: 196, size: 6 },
    ]),
  ).toBe("2019^4");
});

test("a right-to-left row is read from the right", async () => {
  const cells = row(200, { 100: "cc", 400: "cba" }).map((cell) => ({ ...cell, font: "hebrew" as const }));
  expect(await text(cells)).toBe("| אבג | גג |");
});

test("what was typed into a form stands beside its label", async () => {
  const field = "<< /Type /Annot /Subtype /Widget /FT /Tx /T (name) /V (Ana Ruiz) /Rect [200 588 400 604] >>";
  const pdf = makePdf([row(200, { 60: "Name" })], {
    page: `/Annots [${field}]`,
    catalog: `/AcroForm << /Fields [${field}] >>`,
  });
  expect(await textOf("a.pdf", pdf)).toBe("| Name | Ana Ruiz |");
});

test("pages with no text are named", async () => {
  const { pages, warnings } = await readAs("a.pdf", makePdf([[], lines(60, 200, LEFT), [], []]));
  expect([pages, warnings]).toEqual([4, ["No text on pages 1, 3–4. Scans and pictures are not read."]]);
});

test.each([
  ["a scan", makePdf([[], []]), "no-text", "looks like a scan"],
  ["a password", makePdf([lines(60, 200, LEFT)], { encrypted: true }), "password", "password-protected"],
  ["too many pages", makePdf(Array(10_001).fill([])), "too-large", "10,000 pages"],
  ["another kind of file", Buffer.from("<html>Not found</html>"), "corrupt", "damaged"],
])("%s is refused by name", async (_, bytes, code, words) => {
  await expect(readAs("a.pdf", bytes)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(`^a.pdf .*${words}`),
  });
});
