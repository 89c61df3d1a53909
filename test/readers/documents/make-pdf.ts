export interface Text {
  text: string;
  x: number;
  /** From the top of a page of 612 by 792 points. */
  y: number;
  size?: number;
  font?: "regular" | "bold" | "hebrew";
  degrees?: number;
}

interface Options {
  /** Added to every page's dictionary. */
  page?: string;
  catalog?: string;
  encrypted?: boolean;
}

// In the Hebrew font, a, b and c stand for alef, bet and gimel.
const FONTS = `/regular << /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>
  /bold << /Subtype /Type1 /BaseFont /Helvetica-Bold /Encoding /WinAnsiEncoding >>
  /hebrew << /Subtype /Type1 /BaseFont /Hebrew /FirstChar 97 /LastChar 99 /Widths [500 500 500]
    /Encoding << /Differences [97 /afii57664 /afii57665 /afii57666] >> >>`;
const ENCRYPTION = `/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <${"ab".repeat(32)}> /U <${"cd".repeat(32)}> >> /ID [<00> <00>]`;

/** Lines one under another. */
export const lines = (x: number, y: number, texts: string[], more: Partial<Text> = {}): Text[] =>
  texts.map((text, i) => ({ text, x, y: y + i * 12, ...more }));

/** Cells on one baseline, by where each starts. */
export const row = (y: number, cells: Record<number, string>): Text[] =>
  Object.entries(cells).map(([x, text]) => ({ text, x: Number(x), y }));

function draw({ text, x, y, size = 10, font = "regular", degrees = 0 }: Text) {
  const [cos, sin] = [Math.cos, Math.sin].map((f) => Number(f((degrees * Math.PI) / 180).toFixed(4)));
  const hex = Buffer.from(text.replaceAll("•", "\x95"), "latin1").toString("hex");
  return `BT /${font} ${size} Tf ${cos} ${sin} ${-sin} ${cos} ${x} ${792 - y} Tm <${hex}> Tj ET`;
}

/** A PDF that draws each page's texts in the order given. */
export function makePdf(pages: Text[][], { page = "", catalog = "", encrypted }: Options = {}) {
  const objects = [
    `<< /Type /Catalog /Pages 2 0 R ${catalog} >>`,
    `<< /Type /Pages /Count ${pages.length} /Kids [${pages.map((_, i) => `${4 + i * 2} 0 R`).join(" ")}] >>`,
    `<< /Font << ${FONTS} >> >>`,
    ...pages.flatMap((texts, i) => {
      const content = texts.map(draw).join("\n");
      return [
        `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Resources 3 0 R /Contents ${5 + i * 2} 0 R ${page} >>`,
        `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
      ];
    }),
  ];
  let body = "%PDF-1.4\n";
  let table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n`;
  for (const [i, object] of objects.entries()) {
    table += `${String(body.length).padStart(10, "0")} 00000 n \n`;
    body += `${i + 1} 0 obj\n${object}\nendobj\n`;
  }
  const trailer = `trailer\n<< /Size ${objects.length + 1} /Root 1 0 R ${encrypted ? ENCRYPTION : ""} >>`;
  return Buffer.from(`${body}${table}${trailer}\nstartxref\n${body.length}\n%%EOF`, "latin1");
}
