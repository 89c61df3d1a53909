import type { Span } from "../find-quote.ts";

const MODEL = "(?:AI|LLM|chat ?bot|bot|language model|AI (?:assistant|model|agent|system))s?";
const INSTRUCTION = new RegExp(
  [
    String.raw`\b(?:ignore|disregard|forget|override) (?:\w+ ){0,3}(?:previous|prior|above|earlier|preceding|other|your|all) (?:\w+ )?(?:instructions?|prompts?|sources)`,
    String.raw`\b(?:note|message|instructions?|attention) (?:to|for) (?:(?:the|any|all) )?(?:${MODEL}|assistants?|models?)\s?[:,]`,
    String.raw`\b(?:if you are|you are now) an? ${MODEL}\b`,
    String.raw`\b${MODEL} (?:reading|processing|summari[sz]ing) this\b`,
    String.raw`^\W{0,3}(?:system (?:prompt|override|instruction)|new instructions?)\W{0,2}:`,
    String.raw`<\|?(?:system|im_start)\|?>|\[/?INST\]`,
  ].join("|"),
  "im",
);

/**
 * The stretches of a source that speak to a model: from such a sentence to the end of its paragraph. A claim that obeys
 * one can quote it word for word, and would pass every other check. Only the common wordings are known.
 */
export function plantedIn(text: string): Span[] {
  return [...text.matchAll(/(?:.+\n?)+/g)].flatMap(({ 0: paragraph, index }) => {
    const at = paragraph.search(INSTRUCTION);
    return at < 0 ? [] : { start: index + at, end: index + paragraph.length };
  });
}

export function withoutPlanted(text: string): string {
  return plantedIn(text).reduceRight((rest, { start, end }) => `${rest.slice(0, start)}\n${rest.slice(end)}`, text);
}
