import fc from "fast-check";
import { expect, test } from "vitest";
import { sentences } from "../../src/text/sentences.ts";

test.each([
  [["See Annex V.", "Employees must sign."]],
  [["Smith v. Jones was settled.", "Costs were shared."]],
  [["Dr. Lee met J. R. Smith, e.g. Tuesdays.", "It costs $3.50!", "Why?"]],
  [["She joined the U.S. Army.", "He stayed in the U.S.", "The rest left."]],
  [["See No. 5 and Fig. 2.", "The answer is no.", "Take plan B.", "Others don't."]],
  [["He said “Stop.”", "We did.[1]", "Done."]],
  [["1. Open the door.", "Go in."]],
  [["Am 3. Oktober ist z. B. frei.", "Sonst nicht."]],
])("%j stay whole", (expected) => {
  expect(sentences(expected.join(" "))).toEqual(expected);
});

test("Chinese needs no spaces, and a line end always ends a sentence", () => {
  expect(sentences("你好。“再见！”好吗？\n- one\n- two")).toEqual(["你好。", "“再见！”", "好吗？", "- one", "- two"]);
});

test("nothing but space is lost", () => {
  const text = fc.string({ unit: fc.constantFrom(..."aB1 .?\n。”") });
  const bare = (each: string) => each.replace(/\s/g, "");
  fc.assert(
    fc.property(text, (each) => bare(sentences(each).join("")) === bare(each)),
    { seed: 1 },
  );
});
