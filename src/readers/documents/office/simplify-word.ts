import JSZip from "jszip";

const TEXT_PARTS = /^word\/(document\d*|footnotes|endnotes)\.xml$/;

/** What Word shows and mammoth drops, each with a form that mammoth reads. */
const REWRITES: [RegExp, string][] = [
  // Fields, such as a cross-reference or the 3 of "Table 3", and runs that are set in another direction.
  [/<\/?w:(?:fldSimple|dir|bdo)(?:\s(?:"[^"<]*"|[^"<>])*)?>/g, ""],
  // The words under a reading aid stand in a run inside a run. The aid itself stays unread.
  [/<\/?w:(?:ruby|rubyBase)>/g, ""],
  [/<w:cr\s*\/>/g, "<w:br/>"],
  [/<w:ptab\s[^<>]*\/>/g, "<w:tab/>"],
];

/** The file's bytes, rewritten only if it has any of these. */
export async function simplifyWord(bytes: Uint8Array): Promise<Buffer> {
  const zip = await JSZip.loadAsync(bytes);
  let changed = false;
  for (const part of zip.file(TEXT_PARTS)) {
    const xml = await part.async("string");
    const simpler = REWRITES.reduce((text, [pattern, form]) => text.replace(pattern, form), xml);
    if (simpler === xml) continue;
    zip.file(part.name, simpler);
    changed = true;
  }
  // Parts that are compressed already are copied as they are.
  return changed
    ? zip.generateAsync({ type: "nodebuffer", compression: "DEFLATE", compressionOptions: { level: 1 } })
    : Buffer.from(bytes);
}
