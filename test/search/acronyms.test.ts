import { expect, test } from "vitest";
import { definitionsIn } from "../../src/search/acronyms.ts";

test.each([
  ["Ask for your paid time off (PTO) early.", "PTO", "paid time off"],
  ["Send a Request for Comments (“RFC”).", "RFC", "Request for Comments"],
  ["The Department of Energy (DE) agreed.", "DE", "Department of Energy"],
  ["Our SLA (service level agreement) says so.", "SLA", "service level agreement"],
  ["TOIL stands for time off in lieu, which you earn.", "TOIL", "time off in lieu"],
  ["Use Elastic Compute Cloud (EC2).", "EC2", "Elastic Compute Cloud"],
  ["We sign non-disclosure agreements (NDAs).", "NDA", "non disclosure agreements"],
])("“%s” defines %s", (text, short, long) => {
  expect(definitionsIn(text, "english")).toEqual([{ short, long }]);
});

test.each(["The head office (USA) is closed.", "NOTE: nobody may enter.", "Prices (EUR) are net."])(
  "“%s” defines nothing",
  (text) => {
    expect(definitionsIn(text, "english")).toEqual([]);
  },
);

test("a run of words that could each give a letter or none is settled", () => {
  expect(definitionsIn(`${"a ".repeat(50)}(AAAAAAAB) `.repeat(20), "english")).toEqual([]);
});
