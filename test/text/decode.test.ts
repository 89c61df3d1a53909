import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { decode } from "../../src/text/decode.ts";

test.each(["utf-8", "utf-16le", "utf-16be", "utf-32le"])("%s is read by its mark", (encoding) => {
  expect(decode(iconv.encode("Їжак 東京", encoding, { addBOM: true }))).toEqual({ text: "Їжак 東京" });
});

test.each([
  ["utf-8", "Їжак"],
  ["utf-8", "a\0b\0 padded with NUL"],
  ["utf-16le", "name,age\nAnn,31"],
  ["utf-16be", "Привет, как у вас дела?"],
  ["utf-16le", "名前,都市\n田中,東京\n"],
])("%s needs no mark for %j", (encoding, text) => {
  expect(decode(iconv.encode(text, encoding))).toEqual({ text });
});

test.each([
  ["windows-1252", "name\nMüller"],
  ["windows-1252", "price\n5 €"],
  ["windows-1252", "It’s “fine” – really"],
  ["windows-1252", "São Paulo, ação, coração"],
  ["windows-1252", "Größe;Straße;ÜBER"],
  ["windows-1252", "Élève à l'école"],
  ["windows-1252", "Århus, Tromsø, 20 °C, m²"],
  ["windows-1252", "AÑO;PAÍS;DESCRIPCIÓN"],
  ["windows-1252", "Zoë, José, Björn, François, Søren, Iñaki"],
  ["macintosh", "Zürich, Genève, Málaga, café"],
  ["cp850", "Müller, Köln, Straße, Bäcker"],
  ["windows-1250", "Łódź, Kraków, Gdańsk"],
  ["windows-1250", "Dvořák, Plzeň, České Budějovice"],
  ["iso-8859-2", "Śląsk, Dąbrowa, Świętokrzyskie"],
  ["windows-1254", "İstanbul, Eskişehir, Iğdır"],
  ["windows-1251", "name\nМосква"],
  ["windows-1251", "Київ, Львів"],
  ["koi8-r", "город Москва, улица"],
  ["cp866", "город Москва, улица"],
  ["windows-1253", "Αθήνα, Θεσσαλονίκη"],
  ["windows-1255", "שלום, תל אביב, ירושלים"],
  ["windows-1256", "الاسم, المدينة, القاهرة"],
  ["windows-874", "ชื่อ, กรุงเทพมหานคร"],
  ["gbk", "姓名,城市\n张三,北京"],
  ["big5", "姓名,城市\n陳大文,臺北"],
  ["shift_jis", "名前,都市\n田中さん,東京タワー"],
  ["euc-jp", "これは日本語のテキストです"],
  ["gbk", "name,area\n陆海燕,A区\n鲁杰,B区"],
  ["shift_jis", "name,kana\n佐藤 太一,ｻﾄｳ ﾀｲﾁ\n池田 花子,ｲｹﾀﾞ ﾊﾅｺ"],
  ["euc-jp", "name\n山本\n中村\n高橋"],
  ["windows-1252", "name\nO’Brien\nD’Costa"],
  ["windows-1252", "it’s so, but don’t think we’re done, and I’ll say they’ve not"],
  ["macintosh", "name\nEkström\nSundström"],
  ["macintosh", "city\rLeón\rÁvila"],
  ["windows-1250", "name\nStănescu\nRăzvan"],
  ["windows-1250", "name\nPintarič\nČerne"],
  ["euc-kr", "이름,도시\n김민수,서울"],
])("a short text in %s is recognised, and said to be a guess: %j", (encoding, text) => {
  expect(decode(iconv.encode(text, encoding))).toEqual({ text, guessed: expect.any(String) });
});

test("the only foreign word may come late", () => {
  expect(decode(iconv.encode(`${"plain,1\n".repeat(20_000)}Москва`, "cp1251")).text.slice(-6)).toBe("Москва");
});

test("a byte pasted into UTF-8 spoils nothing", () => {
  const bytes = Buffer.concat([Buffer.from("Köln, Київ, caf"), Buffer.from([0xe9])]);
  expect(decode(bytes)).toEqual({ text: "Köln, Київ, café", guessed: expect.any(String) });
});

test("a declared encoding is believed, unless the bytes show it wrong", () => {
  expect(decode(Buffer.from([0xe4]), "windows-1251")).toEqual({ text: "д" });
  expect(decode(Buffer.from([0x80]), "iso-8859-1")).toEqual({ text: "€" });
  expect(decode(Buffer.from("é"), "iso-8859-1")).toEqual({ text: "é" });
  expect(decode(Buffer.from("caf\xe9", "latin1"), "utf-8").text).toBe("café");
});
