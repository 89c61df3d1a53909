import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { outlineOf, readAs, textOf } from "./reading.ts";

describe("Markdown", () => {
  test.each([
    ["markup and escapes", "**Pay** is [due](a.md) on\nthe 1st\\. R&amp;D `a*b`", "Pay is due on the 1st. R&D a*b"],
    ["wrapped Chinese", "年假为\n十天", "年假为十天"],
    ["labelled lines", "**Owner:** Ana\n**Due:** May", "Owner: Ana\nDue: May"],
    [
      "nested lists with their own numbers",
      "3. Pack\n   * [x] Tent\n   * Map\n3. Go",
      "3. Pack\n  - [x] Tent\n  - Map\n3. Go",
    ],
    ["code in a list", "1. Run:\n\n   ```sh\n   a  <b>\n   ```\n2. Wait", "1. Run:\n\n```sh\na  <b>\n```\n\n2. Wait"],
    ["a table", "| a | b |\n|--|--|\n| 1<br>2 | x\\|y |", "| a | b |\n| 1 2 | x\\|y |"],
    ["cells beyond the header", "| Ports |\n|--|\n| TCP | 443 |", "| Ports |  |\n| TCP | 443 |"],
    ["HTML", "<table><tr><th>a<td>b</table>\n\n<!-- no -->Press <kbd>F1</kbd>", "| a | b |\n\nPress F1"],
    [
      "words that look like tags",
      "Open <bucket-name> and edit the <title> tag.\n\nThen save.",
      "Open <bucket-name> and edit the <title> tag.\n\nThen save.",
    ],
    ["a script that is never closed", "<script>\n\nThe rest", "<script> The rest"],
    ["footnotes and struck text", "It is ~~30~~ 25[^1]\n\n[^1]: Days", "It is ~~30~~ 25[^1]\n\n[^1]: Days"],
    ["a rule that is no front matter", "---\nHello there\n\n---\nBye", "Hello there\n\nBye"],
  ])("keeps the words of %s", async (_, markdown, expected) => {
    expect(await textOf("a.md", markdown)).toBe(expected);
  });

  test("puts text under its headings, and keeps a heading that has none", async () => {
    expect(
      await outlineOf("a.md", '# Leave<a name="x"></a>\n## Ask Ana\n## Sick {#sick}\nCall in.\n\nLast\n===='),
    ).toEqual([
      ["Leave", "Ask Ana"],
      ["Leave > Sick", "Call in."],
      ["", "Last"],
    ]);
  });

  test("takes the title, the date and what tells a reader something from front matter", async () => {
    const markdown = '---\r\ntitle: "Travel: rules"\r\nlayout: page\r\nupdated: 2025-03-01\r\n---\r\nFly economy.';
    expect(await readAs("a.md", markdown)).toMatchObject({
      modified: "2025-03-01T00:00:00.000Z",
      sections: [{ headings: ["Travel: rules"], text: "updated: 2025-03-01\n\nFly economy." }],
    });
  });
});

describe("plain text", () => {
  test("is joined where it was wrapped, and only there", async () => {
    const wrapped =
      "Leave\n=====\n\nStaff may carry over up to five days of leave into\nthe next year, if they ask before the first of\nDecember.\nAsk Ana.\n * One\n * Two";
    expect(await outlineOf("a.txt", wrapped)).toEqual([
      [
        "Leave",
        "Staff may carry over up to five days of leave into the next year, if they ask before the first of December.\nAsk Ana.\n- One\n- Two",
      ],
    ]);
  });

  test("keeps lines that are entries of their own", async () => {
    const log = "Ana Ruiz, head of the Lisbon office, extension 101\nBo Lind, head of the Malmo office, extension 102";
    expect(await textOf("a.txt", `\u001b[32m${log}\u001b[0m`)).toBe(log);
    expect(await textOf("a.txt", "a\tb\n1\t2")).toBe("| a | b |\n| 1 | 2 |");
  });

  test("says when it guessed the encoding, and refuses what is not text", async () => {
    const { sections, warnings } = await readAs(
      "a.txt",
      iconv.encode("Der Preis beträgt 15 € für alle Gäste.", "cp1252"),
    );
    expect([sections[0].text, warnings]).toEqual([
      "Der Preis beträgt 15 € für alle Gäste.",
      [expect.stringContaining("1252")],
    ]);
    await expect(
      readAs(
        "a.txt",
        Uint8Array.from({ length: 999 }, (_, i) => i * 7),
      ),
    ).rejects.toMatchObject({ code: "corrupt" });
  });
});

describe("HTML", () => {
  test.each([
    [
      "inline tags and entities",
      "<p>Du<b>ck</b>s &amp; <a>geese</a><br>10<sup>3</sup><p>Next",
      "Ducks & geese\n10^3\n\nNext",
    ],
    ["lists", "<ol start=3><li>Pack<ul><li>Map</ul><li>Go</ol>", "3. Pack\n  - Map\n4. Go"],
    ["code", "<pre><code class=language-js>a\n  <i>b</i></code></pre>", "```js\na\n  b\n```"],
    [
      "merged cells",
      "<table><tr><th>Team<th colspan=2>Days<tr><td rowspan=2>Ops<td>1<td>2<tr><td colspan=2>3</table>",
      "| Team | Days | Days |\n| Ops | 1 | 2 |\n| Ops | 3 |  |",
    ],
    [
      "a table that only lays out",
      "<table><tr><td><p>One<td><table><tr><td>a<td>b</table></table>",
      "One\n\n| a | b |",
    ],
    [
      "struck-out words",
      "<p>It is <del>30</del> 25.5 days. <s>Ask Bo.</s>",
      "It is 30 25.5 days [struck out: 30]. Ask Bo [struck out].",
    ],
    ["tags left open by the thousand", `${"<font>".repeat(3000)}Deep`, "Deep"],
  ])("reads %s", async (_, html, expected) => {
    expect(await textOf("a.html", html)).toBe(expected);
  });

  test("leaves out menus, scripts and hidden text, but not a closed tab", async () => {
    const html = `<title>Leave</title><header>Acme</header><nav>Home</nav><div class="cookie-banner">OK?</div><script>x()</script>
      <h2>Sick days<a href="#s">¶</a></h2><p>Call in before nine.<p hidden>Unseen<div role=tabpanel hidden>Or write.</div><footer>© Acme</footer>`;
    expect(await outlineOf("a.html", html)).toEqual([["Leave > Sick days", "Call in before nine.\n\nOr write."]]);
  });

  test("is decoded by the charset that it declares", async () => {
    const { sections, warnings } = await readAs("a.html", iconv.encode('<meta charset="koi8-r"><p>Да', "koi8-r"));
    expect([sections[0].text, warnings]).toEqual(["Да", []]);
  });

  test("is refused when it is nested past all use", async () => {
    await expect(readAs("a.html", "<div>".repeat(200_000))).rejects.toMatchObject({ code: "too-large" });
  });
});

describe("JSON", () => {
  test("becomes lines under its keys, with long numbers exact", async () => {
    const json =
      '{"app": "Till", // ours\n"url": "http://a.test/*x*/", "limits": {"id": 12345678901234567890, "none": NaN, "tags": ["a", "b",]}}';
    expect(await outlineOf("a.json", json)).toEqual([
      ["", "app: Till\nurl: http://a.test/*x*/"],
      ["limits", "id: 12345678901234567890\ntags:\n  - a\n  - b"],
    ]);
  });

  test.each(['[{"city": "Oslo", "staff": 4}, {"staff": 0}]', '{"city": "Oslo", "staff": 4}\n{"staff": 0}\n'])(
    "flat records become a table: %s",
    async (json) => {
      const [table] = (await readAs("a.json", json)).tables;
      expect(table.columns).toMatchObject([{ header: "city" }, { header: "staff", type: "integer" }]);
      expect([...table.rows]).toEqual([
        ["Oslo", 4],
        [null, 0],
      ]);
    },
  );

  test("records of prose stay text, to be quoted", async () => {
    const faq = [
      { question: "Who pays?", answer: "The team does." },
      { question: "When?", answer: "In May." },
    ];
    expect((await outlineOf("a.json", JSON.stringify(faq)))[0]).toEqual([
      "Who pays?",
      "question: Who pays?\nanswer: The team does.",
    ]);
  });

  test.each([
    ['{"a": ', "corrupt"],
    ["{}", "no-text"],
    [`${'{"a":'.repeat(999)}1${"}".repeat(999)}`, "too-large"],
  ])("that can't be used is refused (%#)", async (json, code) => {
    await expect(readAs("a.json", json)).rejects.toMatchObject({ code });
  });
});

test("a Stata do-file is kept as it is written", async () => {
  expect(await textOf("a.do", "* Adults only\r\ndrop if age < 18\r\n\r\n  tab `v'")).toBe(
    "```\n* Adults only\ndrop if age < 18\n```\n\n```\n  tab `v'\n```",
  );
});
