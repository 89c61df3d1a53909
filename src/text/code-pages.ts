// Detectors that count letter sequences need paragraphs, and a spreadsheet may have one accented name. This asks of
// each code page how likely its reading of the bytes is as text in a language that is written in it.
import iconv from "iconv-lite";
import { COMMON_CHARACTERS } from "./common-characters.ts";

interface Candidate {
  encoding: string;
  /** How common such files are, beside those in Windows-1252. */
  prior: number;
  latin: boolean;
  /** How often a character is this one, among those beyond ASCII. Undefined for one that the language doesn't use. */
  share(character: string): number | undefined;
}

const PUNCTUATION = "–—‘’“”„…€£°§«»©®™µ²³·•×±½¿¡ºª№\u00a0、。，：（）「」・　／！？；～％＋－【】《》￥々";
const ODDS = {
  ascii: 1 / 30,
  punctuation: 1 / 50,
  /** Between letters. In English it is often the only character beyond ASCII. */
  apostrophe: 1 / 5,
  foreign: 1e-5,
  invalid: 1e-12,
  capital: 1 / 5,
  capitalAfterSmall: 1 / 200,
  /** An accented letter beside another, or any letter beyond ASCII that stands alone. */
  unusualPlace: 1 / 10,
  /** A letter of another script in a Latin word, or a sign in the middle of a word. */
  brokenWord: 1 / 300,
  /** `A区` and `T恤` are ordinary, where words have no spaces between them. */
  latinBesideIdeograph: 1 / 20,
  unusualSpelling: 1 / 50,
};

/** A letter between its neighbours where its languages seldom have it, as when one code page is read as another. */
const UNUSUAL_SPELLING = new RegExp(
  `^(?:${[
    "[b-df-hj-np-tv-z][šžśźť][b-df-hj-np-tv-z]",
    ".ã[b-df-hj-np-rt-z]",
    ".ñ[^aeiouáéíóú]",
    ".è[aeiou]|[aeo]è.|iè\\P{L}",
    ".[ìù]\\p{L}",
    "iæ\\P{L}",
    "[^\\P{L}od]’[bcfgjknpqwxz]",
  ].join("|")})$`,
  "iu",
);

/** `letters` go from the most to the least frequent. */
function alphabet(encoding: string, prior: number, letters: string): Candidate {
  const fall = 1 - Math.min(0.2, 2.5 / letters.length);
  const share = (character: string): number | undefined => {
    const rank = letters.indexOf(character === "İ" ? "ı" : character.toLowerCase());
    return rank < 0 ? undefined : (1 - fall) * fall ** rank;
  };
  return { encoding, prior, latin: /\p{Script=Latin}/u.test(letters), share };
}

/**
 * The national standards put their everyday characters in blocks of their own: first code, last code, and count. Half
 * of a text is taken to be `common` characters.
 */
function ideographs(encoding: string, prior: number, common: string, blocks: [number, number, number][]): Candidate {
  const frequent = new Set(common.replace(/\s/g, ""));
  const share = (character: string): number | undefined => {
    if (frequent.has(character)) return 1 / 2 / frequent.size;
    const [lead = 0, trail, more] = iconv.encode(character, encoding);
    const code = trail === undefined ? lead : lead * 256 + trail;
    const block = blocks.find(([first, last]) => code >= first && code <= last && code % 256 >= first % 256);
    return block && more === undefined ? 1 / 2 / blocks.length / block[2] : undefined;
  };
  return { encoding, prior, latin: false, share };
}

const WESTERN = [
  "éàèêçôîâûùëïœ",
  "üäößé",
  "óíáéñúü",
  "ãçéáíóõêúâôà",
  "åäöøæé",
  "àèéòùì",
  "áðíþéóúöæý",
  "éüäöáíóçèñãàåøëßúêôâïõæîùûòìœšž",
];
const CENTRAL = ["łęąóżśćńź", "íáéěýřčžšůúňťďľôä", "éáöőóüíúű", "ăîţşâ", "čšžćđ"];
const RUSSIAN = "оеаинтсрвлкмдпуяыізьбгчйхжшюцщэфїєъёґјљњ";

const CANDIDATES: Candidate[] = [
  ...WESTERN.map((letters) => alphabet("windows-1252", 1, letters)),
  ...WESTERN.map((letters) => alphabet("macintosh", 0.01, letters)),
  ...WESTERN.map((letters) => alphabet("cp850", 0.005, letters)),
  ...CENTRAL.map((letters) => alphabet("windows-1250", 0.05, letters)),
  ...CENTRAL.map((letters) => alphabet("iso-8859-2", 0.01, letters)),
  alphabet("windows-1254", 0.05, "ıüşçğöâ"),
  alphabet("windows-1257", 0.005, "āšėēįųīžūčąęļņķģõäü"),
  alphabet("windows-1251", 0.3, RUSSIAN),
  alphabet("koi8-u", 0.01, RUSSIAN),
  alphabet("cp866", 0.01, RUSSIAN),
  alphabet("windows-1253", 0.03, "αοτιενρκπσςμυληάίόέγήδωύχθώφβξζψϊ"),
  alphabet("windows-1255", 0.02, "יוהלארתבמשנםעדקחפכסגןטצזךףץ"),
  alphabet("windows-1256", 0.03, "اليمونرتبةعدسفهقكأحجشطصىخإضزثذغئءظؤآ،پچگک"),
  alphabet("windows-874", 0.01, "านรอกเ่งมยลวัี้ดทสติะปบคหแพขจใไชุ์ื็โูถผศึำซญธณษภฐฟฉฝฤๆฮฬฏฎ๊๋ฒฑฆ"),
  ideographs("gb18030", 0.3, COMMON_CHARACTERS.simplified, [[0xb0a1, 0xd7f9, 3755]]),
  ideographs("big5", 0.1, COMMON_CHARACTERS.traditional, [[0xa440, 0xc67e, 5401]]),
  ideographs("euc-kr", 0.15, COMMON_CHARACTERS.korean, [[0xb0a1, 0xc8fe, 2350]]),
  ideographs("shift_jis", 0.3, COMMON_CHARACTERS.japanese, [
    [0x829f, 0x82f1, 83],
    [0x8340, 0x8396, 86],
    [0x889f, 0x88fc, 2965],
    [0x8940, 0x9872, 2965],
    [0x815b, 0x815b, 1],
    // Half-width katakana, in which banks write names.
    [0xa6, 0xdf, 20],
  ]),
  ideographs("euc-jp", 0.02, COMMON_CHARACTERS.japanese, [
    [0xa4a1, 0xa5f6, 169],
    [0xb0a1, 0xcfd3, 2965],
    [0xa1bc, 0xa1bc, 1],
  ]),
];

const MAC_PRIOR = 3;
const SAMPLE_BYTES = 4_000;
/** No code page has a byte below this as the second of a pair, so words can be cut there. */
const FIRST_TRAILING_BYTE = 0x40;

/** The likeliest legacy encoding of bytes that are not Unicode. */
export function guessCodePage(bytes: Buffer): string {
  const sample = foreignWords(bytes);
  // Excel for Mac ends the lines of such a file in a lone carriage return.
  const fromMac = bytes.includes("\r") && !bytes.includes("\n");
  const scores = CANDIDATES.map((candidate) =>
    likelihood(
      [...iconv.decode(sample, candidate.encoding)],
      fromMac && candidate.encoding === "macintosh" ? { ...candidate, prior: MAC_PRIOR } : candidate,
    ),
  );
  return (CANDIDATES[scores.indexOf(Math.max(...scores))] as Candidate).encoding;
}

/** The first words with a byte beyond ASCII, each once, wherever in the file they are. */
function foreignWords(bytes: Buffer): Buffer {
  const words = new Set<string>();
  let [start, size, foreign] = [0, 0, false];
  for (let at = 0; at <= bytes.length && size < SAMPLE_BYTES; at++) {
    const byte = bytes[at] ?? 0;
    foreign ||= byte > 0x7f;
    if (byte >= FIRST_TRAILING_BYTE) continue;
    const word = foreign && bytes.toString("latin1", start, Math.min(at, start + SAMPLE_BYTES));
    if (word && words.size < words.add(word).size) size += word.length;
    [start, foreign] = [at + 1, false];
  }
  return Buffer.from([...words].join(" "), "latin1");
}

function likelihood(characters: string[], candidate: Candidate): number {
  const odds = characters.map((character, i) =>
    oddsOf(characters[i - 1] ?? " ", character, characters[i + 1] ?? " ", candidate),
  );
  return odds.reduce((sum, each) => sum + Math.log(each), Math.log(candidate.prior));
}

function oddsOf(before: string, character: string, after: string, { share, latin }: Candidate): number {
  if (character < "\x80") return ODDS.ascii;
  if (character === "\ufffd" || character < "\xa0") return ODDS.invalid;
  const isLetter = (other: string): boolean => /[\p{L}\p{M}]/u.test(other);
  const spelling = UNUSUAL_SPELLING.test(before + character + after) ? ODDS.unusualSpelling : 1;
  let odds = share(character);
  if (odds === undefined) {
    if (!PUNCTUATION.includes(character)) return ODDS.foreign;
    const inWord = isLetter(before) && isLetter(after);
    if (inWord && character === "’" && spelling === 1) return ODDS.apostrophe;
    const breaksWord = inWord && !"’–—\u00a0".includes(character) && character < "\u3000";
    return ODDS.punctuation * spelling * (breaksWord ? ODDS.brokenWord : 1);
  }
  if (/\p{Lu}/u.test(character)) odds *= /\p{Ll}/u.test(before) ? ODDS.capitalAfterSmall : ODDS.capital;
  if (!isLetter(before) && !isLetter(after)) odds *= ODDS.unusualPlace;
  if (latin) return odds * spelling * (before >= "\x80" ? ODDS.unusualPlace : 1);
  const neighbours = (before + after).replace(/[^a-z]/gi, "");
  if (!neighbours) return odds;
  const mayAdjoin = /\p{Script=Han}/u.test(character) && !/[a-z]/.test(neighbours);
  return odds * (mayAdjoin ? ODDS.latinBesideIdeograph ** neighbours.length : ODDS.brokenWord);
}
