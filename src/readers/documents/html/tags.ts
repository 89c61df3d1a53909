const set = (names: string): Set<string> => new Set(names.split(" "));

/** These start a new block. */
export const BLOCK_TAGS = set(
  "address article aside blockquote body caption center dd details dialog dir div dl dt fieldset figcaption figure " +
    "footer form h1 h2 h3 h4 h5 h6 header hgroup hr html legend li main menu nav ol p pre section summary table " +
    "tbody td tfoot th thead tr ul",
);

/** What is inside these is not the page's text. */
export const UNSEEN_TAGS = set("canvas datalist iframe map rp rt script select style svg template textarea title");

const INLINE_TAGS = set(
  "a abbr audio b bdi bdo big br button cite code col colgroup del dfn em font head i img input ins kbd link mark " +
    "math meta nobr noscript option picture q ruby s samp small source span strike strong sub sup tt u var video wbr",
);

export function isHtmlTag(name: string): boolean {
  const tag = name.toLowerCase();
  return BLOCK_TAGS.has(tag) || UNSEEN_TAGS.has(tag) || INLINE_TAGS.has(tag);
}
