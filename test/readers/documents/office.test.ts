import JSZip from "jszip";
import { describe, expect, test } from "vitest";
import { CFB } from "xlsx";
import { outlineOf, readAs, textOf } from "./reading.ts";

const OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006";
const NAMESPACES = Object.entries({
  w: "http://schemas.openxmlformats.org/wordprocessingml/2006/main",
  mc: "http://schemas.openxmlformats.org/markup-compatibility/2006",
  wp: "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
  w14: "http://schemas.microsoft.com/office/word/2010/wordml",
  v: "urn:schemas-microsoft-com:vml",
  r: `${OFFICE}/relationships`,
  m: `${OFFICE}/math`,
})
  .map(([prefix, name]) => `xmlns:${prefix}="${name}"`)
  .join(" ");

const links = (...all: [id: string, type: string, target: string][]) =>
  `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${all
    .map(([id, type, target]) => `<Relationship Id="${id}" Type="${OFFICE}/relationships/${type}" Target="${target}"/>`)
    .join("")}</Relationships>`;

function pack(main: string, parts: Record<string, string>) {
  const zip = new JSZip().file("_rels/.rels", links(["r1", "officeDocument", main]));
  for (const [path, xml] of Object.entries(parts)) zip.file(path, xml);
  return zip.generateAsync({ type: "uint8array" });
}

describe("Word", () => {
  const run = (text: string, style = "") => `<w:r><w:rPr>${style}</w:rPr><w:t xml:space="preserve">${text}</w:t></w:r>`;
  const p = (text: string, more = "") => `<w:p>${run(text)}${more}</w:p>`;
  const heading = (text: string) => `<w:p><w:pPr><w:pStyle w:val="Heading1"/></w:pPr>${run(text)}</w:p>`;
  const docx = (body: string, parts: Record<string, string> = {}) =>
    pack("word/document.xml", {
      "word/document.xml": `<w:document ${NAMESPACES}><w:body>${body}</w:body></w:document>`,
      ...parts,
    });

  const box = (ticked: number) =>
    `<w:sdt><w:sdtPr><w14:checkbox><w14:checked w14:val="${ticked}"/></w14:checkbox></w:sdtPr><w:sdtContent>${run("x")}</w:sdtContent></w:sdt>`;

  test.each([
    ["a field", `${run("Due ")}<w:fldSimple w:instr="IF a > b">${run("30 June")}</w:fldSimple>`, "Due 30 June"],
    ["a tick box", `${box(1)}${run(" Approved ")}${box(0)}${run(" Rejected")}`, "☒ Approved ☐ Rejected"],
    [
      "words under a reading aid",
      `<w:r><w:ruby><w:rt>${run("とうきょう")}</w:rt><w:rubyBase>${run("東京")}</w:rubyBase></w:ruby></w:r>`,
      "東京",
    ],
    ["a run in another direction", `${run("Say ")}<w:dir w:val="rtl">${run("שלום")}</w:dir>`, "Say שלום"],
    ["a rarer break", '<w:r><w:t>a</w:t><w:cr/><w:t>b</w:t><w:ptab w:leader="none"/><w:t>c</w:t></w:r>', "a\nb c"],
  ])("%s is read as Word shows it", async (_, content, text) => {
    expect(await textOf("a.docx", await docx(`<w:p>${content}</w:p>`))).toBe(text);
  });

  test("a footnote or an endnote follows the paragraph that refers to it", async () => {
    const notes = (kind: string, text: string) =>
      `<w:${kind}s ${NAMESPACES}><w:${kind} w:id="1">${p(text)}</w:${kind}></w:${kind}s>`;
    const mark = (kind: string) => `<w:r><w:${kind}Reference w:id="1"/></w:r>`;
    const file = await docx(
      heading("Pay") + p("Monthly.", mark("footnote")) + heading("Leave") + p("25 days.", mark("endnote")),
      {
        "word/footnotes.xml": notes("footnote", "On the 28th."),
        "word/endnotes.xml": notes("endnote", "Pro rata."),
      },
    );
    expect(await outlineOf("a.docx", file)).toEqual([
      ["Pay", "Monthly.[^1]\n\n[^1]: On the 28th."],
      ["Leave", "25 days.[^2]\n\n[^2]: Pro rata."],
    ]);
  });

  test("clauses and headings have the numbers that Word shows", async () => {
    const level = (i: number, format: string, text: string) =>
      `<w:lvl w:ilvl="${i}"><w:start w:val="1"/><w:numFmt w:val="${format}"/><w:lvlText w:val="${text}"/></w:lvl>`;
    const clause = (text: string, i: number, style = "") =>
      `<w:p><w:pPr>${style}<w:numPr><w:ilvl w:val="${i}"/><w:numId w:val="1"/></w:numPr></w:pPr>${run(text)}</w:p>`;
    const body = [
      clause("Pay", 0, '<w:pStyle w:val="Heading1"/>'),
      clause("Monthly.", 1),
      p("Note."),
      clause("In euros.", 1),
      clause("Or pounds.", 2),
    ];
    const file = await docx(body.join(""), {
      "word/_rels/document.xml.rels": links(["n", "numbering", "numbering.xml"]),
      "word/numbering.xml": `<w:numbering ${NAMESPACES}><w:abstractNum w:abstractNumId="0">
        ${level(0, "upperRoman", "%1.")}${level(1, "decimal", "%1.%2")}${level(2, "lowerLetter", "(%3)")}</w:abstractNum>
        <w:num w:numId="1"><w:abstractNumId w:val="0"/><w:lvlOverride w:ilvl="0"><w:startOverride w:val="4"/></w:lvlOverride></w:num></w:numbering>`,
    });
    expect(await outlineOf("a.docx", file)).toEqual([
      ["IV. Pay", "IV.1 Monthly.\n\nNote.\n\nIV.2 In euros.\n  (a) Or pounds."],
    ]);
  });

  test("a cell merged over rows stands in each", async () => {
    const cell = (text: string, style = "") => `<w:tc><w:tcPr>${style}</w:tcPr>${p(text)}</w:tc>`;
    const rows = [cell("Ops", '<w:vMerge w:val="restart"/>') + cell("Ana"), cell("", "<w:vMerge/>") + cell("Bo")];
    expect(await textOf("a.docx", await docx(`<w:tbl><w:tr>${rows.join("</w:tr><w:tr>")}</w:tr></w:tbl>`))).toBe(
      "| Ops | Ana |\n| Ops | Bo |",
    );
  });

  test("text boxes and headers are read once, and deleted text never", async () => {
    const box = (text: string) => `<w:txbxContent>${p(text)}</w:txbxContent>`;
    const both = `<mc:AlternateContent><mc:Choice><w:drawing>${box("Both forms")}</w:drawing></mc:Choice>
      <mc:Fallback><w:pict><v:shape><v:textbox>${box("Both forms")}</v:textbox></v:shape></w:pict></mc:Fallback></mc:AlternateContent>`;
    const file = await docx(
      p(
        "Body",
        `<w:del>${run("Old")}</w:del><w:r>${both}<w:drawing><wp:anchor>${box("New form")}</wp:anchor></w:drawing></w:r>`,
      ),
      {
        "word/_rels/document.xml.rels": links(["a", "header", "h.xml"], ["b", "footer", "h.xml"]),
        "word/h.xml": `<w:hdr>${p("Version 3")}${p("Page 1 of 2")}</w:hdr>`,
      },
    );
    expect(await textOf("a.docx", file)).toBe("Body\n\nBoth forms\n\nNew form\n\nVersion 3");
  });

  test("a bold line is a heading where no styles are used, and an equation is owned up to", async () => {
    const file = await docx(`<w:p>${run("Pay", "<w:b/>")}</w:p>${p("Monthly.", "<m:oMath/>")}`);
    expect(await readAs("a.docx", file)).toMatchObject({
      sections: [{ headings: ["Pay"], text: "Monthly." }],
      warnings: ["1 equation could not be read."],
    });
  });
});

describe("PowerPoint", () => {
  const p = (text: string, style = "") => `<a:p>${style}<a:r><a:t>${text}</a:t></a:r></a:p>`;
  const shape = (paragraphs: string, placeholder = "") =>
    `<p:sp><p:nvSpPr><p:nvPr>${placeholder}</p:nvPr></p:nvSpPr><p:txBody>${paragraphs}</p:txBody></p:sp>`;
  const slide = (...shapes: string[]) => `<p:sld><p:cSld><p:spTree>${shapes.join("")}</p:spTree></p:cSld></p:sld>`;
  const pptx = (order: number[], parts: Record<string, string>) =>
    pack("ppt/presentation.xml", {
      "ppt/presentation.xml": `<p:presentation><p:sldIdLst>${order.map((n) => `<p:sldId r:id="s${n}"/>`).join("")}</p:sldIdLst></p:presentation>`,
      "ppt/_rels/presentation.xml.rels": links(
        ...order.map((n): [string, string, string] => [`s${n}`, "slide", `slides/${n}.xml`]),
      ),
      ...parts,
    });

  test("slides are pages in the order that they are shown, with their groups and notes", async () => {
    const body = shape(
      p("Hire") + p("Two people", '<a:pPr lvl="1"><a:buAutoNum startAt="3"/></a:pPr>'),
      '<p:ph idx="1"/>',
    );
    const file = await pptx([3, 2, 1], {
      "ppt/slides/3.xml": slide(shape(p("Welcome"), '<p:ph type="ctrTitle"/>')),
      "ppt/slides/2.xml": slide(),
      "ppt/slides/1.xml": slide(
        body,
        shape(p("Plan"), '<p:ph type="title"/>'),
        `<p:grpSp><p:nvGrpSpPr/>${shape(p("Grouped"))}</p:grpSp>`,
      ),
      "ppt/slides/_rels/1.xml.rels": links(["n", "notesSlide", "../notes.xml"]),
      "ppt/notes.xml": slide(shape(p("Say thanks.")), shape(p("3"), '<p:ph type="sldNum"/>')),
    });
    expect(await readAs("a.pptx", file)).toMatchObject({
      pages: 3,
      sections: [
        { page: 1, text: "Welcome" },
        { page: 3, headings: ["Plan"], text: "- Hire\n  3. Two people\n\nGrouped\n\nSay thanks." },
      ],
      warnings: ["No text on slide 2. Pictures are not read."],
    });
  });

  test("tables, charts and SmartArt become text", async () => {
    const frame = (content: string) => `<p:graphicFrame><p:nvGraphicFramePr/>${content}</p:graphicFrame>`;
    const point = (value: string) => `<c:pt idx="0"><c:v>${value}</c:v></c:pt>`;
    const table = `<a:tbl><a:tr><a:tc>${p("Ops")}</a:tc><a:tc>${p("Ana")}</a:tc></a:tr><a:tr><a:tc vMerge="1"/><a:tc>${p("Bo")}</a:tc></a:tr></a:tbl>`;
    const file = await pptx([1], {
      "ppt/slides/1.xml": slide(frame(table), frame('<c:chart r:id="c"/>'), frame('<dgm:relIds r:dm="d"/>')),
      "ppt/slides/_rels/1.xml.rels": links(["c", "chart", "/ppt/chart.xml"], ["d", "diagramData", "../diagram.xml"]),
      "ppt/chart.xml": `<c:chart><c:title>${p("Churn")}</c:title><c:ser><c:tx>${point("EU")}</c:tx><c:cat>${point("Q1")}</c:cat>
        <c:val><c:numCache><c:formatCode>0%</c:formatCode>${point("7.0000000000000007E-2")}</c:numCache></c:val></c:ser></c:chart>`,
      "ppt/diagram.xml": `<dgm:dataModel><dgm:t>${p("Ask")}</dgm:t><dgm:t>${p("Approve")}</dgm:t></dgm:dataModel>`,
    });
    expect(await textOf("a.pptx", file)).toBe(
      "| Ops | Ana |\n| Ops | Bo |\n\nChurn\n\n|  | EU |\n| Q1 | 7% |\n\n- Ask\n- Approve",
    );
  });
});

describe.each(["a.docx", "a.pptx"])("%s is refused by name", (name) => {
  function compoundFile(stream: string) {
    const container = CFB.utils.cfb_new();
    CFB.utils.cfb_add(container, stream, Buffer.alloc(64));
    return CFB.write(container, { type: "buffer" });
  }

  test.each([
    ["has a password", () => compoundFile("EncryptedPackage"), "password"],
    ["is in the old format", () => compoundFile("WordDocument"), "unsupported"],
    ["is another kind of package", () => pack("x.xml", { "x.xml": "<workbook/>" }), "corrupt"],
    ["is cut short", async () => (await pack("x.xml", {})).subarray(0, 90), "corrupt"],
  ])("when it %s", async (_, make, code) => {
    await expect(readAs(name, await make())).rejects.toMatchObject({ code, message: expect.stringContaining(name) });
  });
});
