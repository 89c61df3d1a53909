import { expect, test } from "vitest";
import { type Language, languageOf } from "../../src/text/language.ts";
import { searchTerms, terms } from "../../src/text/terms.ts";

test.each<[Language, string, string]>([
  ["english", "paid policies", "paying policy"],
  ["english", "café", "CAFE"],
  ["german", "Verträge Mitarbeitern", "Vertrag Mitarbeiter"],
  ["spanish", "vacaciones empleados", "vacación empleado"],
  ["french", "congés payés", "congé payé"],
  ["russian", "отпуска сотрудников", "отпуск сотрудники"],
  ["english", "отчётами", "отчет"],
])("in %s, “%s” meets “%s”", (language, one, other) => {
  expect(terms(one, language)).toHaveLength(one.split(" ").length);
  expect(terms(one, language)).toEqual(terms(other, language));
});

test.each([
  ["What is the max_size2?", ["max", "size", "2"]],
  ["It costs $3,000.50", ["cost", "3000.50"]],
  ["Ask IT about it", ["ask", "it"]],
  ["员工的假期是多少？", ["员工", "假期"]],
  ["ｆｕｌｌ ﬁle", ["full", "file"]],
])("the terms of “%s” are %j", (text, expected) => {
  expect(terms(text)).toEqual(expected);
});

test("codes and hyphenated words can also be found whole", () => {
  expect(searchTerms("S3 meet-ups")).toEqual(expect.arrayContaining(["s3", "meetup", "meet"]));
});

test.each([
  ["Wie viele Urlaubstage habe ich?", "german"],
  ["¿Cuántos días de vacaciones tengo?", "spanish"],
  ["Combien de jours de congé ai-je ?", "french"],
  ["Сколько дней отпуска?", "russian"],
  ["MIT die casting in Los Angeles", "english"],
  ["parking permit", "english"],
])("“%s” is %s", (text, language) => {
  expect(languageOf(text)).toBe(language);
});
