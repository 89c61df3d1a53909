/** A cross-encoder: it reads a question and a text together. Its methods throw a `ModelError` when it can't be had. */
export interface Reranker {
  id: string;
  /** Set for a model that is known to make little of other languages. */
  englishOnly: boolean;
  /** How well each text answers the question, as a logit: about 10 for a plain answer, and -11 for another subject. */
  score(question: string, texts: string[]): Promise<number[]>;
  /** Those of `words` that are in its vocabulary, which serves as a dictionary of common words. */
  knownWords(words: string[]): Promise<string[]>;
}
