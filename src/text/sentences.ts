const ENDING = /\n|[。！？।]+[”’」』）]*|(?<![.!?…؟])[.!?…؟]+["'”’»“)\]]*(?:\[\d{1,3}\])*[^\S\n]+(?![\s\p{Ll}])/gu;

// Those that a capital or a number usually follows within a sentence. Before a small letter nothing ends one anyway.
const ABBREVIATIONS = new Set(
  `mr mrs ms dr prof sr jr st mt ft gen gov sen rep rev hon col lt sgt capt vs cf al approx ca fig figs eq sec ch vol pp
  dept est ext tel ref incl excl jan feb apr aug sept oct nov dec nr abs bzw ggf inkl vgl sog evtl mio mrd hr sra dra
  núm pág ee uu mme mlle ул им св см стр рис тыс проф`.split(/\s+/),
);
const BEFORE_A_NUMBER = /^(?:no|nos|art|mar|jun|jul|sep|min|max|p|c)$/i;
const INITIALS = /^(?:\p{Lu}|(?:\p{L}{1,2}\.)+\p{L}|[uvz])$/u;
const LABELLED = /\b(?:plan|option|appendix|annex|schedule|exhibit|class|type|grade|part|vitamin|series|war) \p{Lu}$/iu;
const AFTER_AN_ORDINAL =
  /^(?:Jahrhundert|Januar\b|Februar\b|März|April\b|Mai\b|Juni|Juli|August\b|September|Oktober|November|Dezember)/;
const OPENS_A_SENTENCE = /^(?:The|This|These|That|It|If|In|We|You|They|He|She|There|However|For|But|When|Our|Your) /;
const CONTEXT = 24;

/** The sentences of `text`, each exactly as it stands there. A line end always ends one. */
export function sentences(text: string): string[] {
  const found: string[] = [];
  let start = 0;
  for (const { 0: ending, index } of text.matchAll(ENDING)) {
    const end = index + ending.length;
    const before = text.slice(Math.max(start, index - CONTEXT), index);
    if (/^\.\s/.test(ending) && continues(before, text.slice(end, end + CONTEXT))) continue;
    found.push(text.slice(start, end));
    start = end;
  }
  return [...found, text.slice(start)].map((sentence) => sentence.trim()).filter(Boolean);
}

/** Whether the full stop between these two belongs to an abbreviation, an ordinal or a list's number. */
function continues(before: string, after: string): boolean {
  const word = /[\p{L}\p{N}.]*$/u.exec(before)?.[0] ?? "";
  if (/^\d{1,3}$/.test(word)) return before.trim() === word || AFTER_AN_ORDINAL.test(after);
  if (OPENS_A_SENTENCE.test(after)) return false;
  if (BEFORE_A_NUMBER.test(word) && /^\d/.test(after)) return true;
  return ABBREVIATIONS.has(word.toLowerCase()) || (INITIALS.test(word) && !LABELLED.test(before));
}
