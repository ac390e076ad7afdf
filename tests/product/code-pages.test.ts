import { expect, test } from "vitest";
import { decodeSource, decodeText } from "../../src/common/decode-text.ts";
import { faultsOf, traceOf } from "../support/run.ts";

const onSecondLine = (hex: string): Buffer => Buffer.concat([Buffer.from("well,name\r\nA1,"), Buffer.from(hex, "hex")]);

test.each([
  ["cp1251", "Буфер для промывки", "c1f3f4e5f020e4ebff20eff0eeecfbe2eae8"],
  ["koi8_r", "вода", "d7cfc4c1"],
  ["cp1253", "νερό, δείγμα", "ede5f1fc2c20e4e5dfe3ece1"],
  ["cp1250", "płytka", "70b379746b61"],
  ["shift_jis", "試料", "8e8e97bf"],
  ["shift_jis", "バッファー", "836f836283748340815b"],
  ["shift_jis", "10 μL", "31302083ca4c"],
  ["gbk", "缓冲液", "bbbab3e5d2ba"],
  ["gbk", "样品", "d1f9c6b7"],
  ["euc_kr", "시료", "bdc3b7e1"],
  ["big5", "緩衝液", "bd77bdc4b247"],
  ["cp850", "10 µL", "313020e64c"],
  ["cp850", "Lösung", "4c9473756e67"],
  ["cp850", "Küvette", "4b817665747465"],
  ["mac_roman", "37 °C", "333720a143"],
  ["mac_roman", "Verdünnung", "566572649f6e6e756e67"],
])("%s is not taken for Windows-1252: %s", (_encoding, _text, hex) => {
  expect(() => decodeText(onSecondLine(hex))).toThrow(/^line 2 is neither UTF-8 nor Western.*Save it as UTF-8$/);
});

test.each([
  "Größe, Maßstäbe, äöüß ÄÖÜ, 10 µL, 37°C ±½, 5 m³, ×10³",
  "diluição, informações, ¿año? ¡Cuidado! 1ª, «\xa0été\xa0», créée",
  "blåbær, øl, hääyö, þýða, Ø 5 mm, ©®, ¼ ½, ··········, ÷×",
  "\x93quoted\x94 \x84Zitat\x93 it\x92s a\x96b 5\x80 wait\x85 \x97\x97\x97\x97 c\x9cur 3\x89",
])("Western text is read: %s", (text) => {
  expect(decodeText(Buffer.from(text, "latin1"))).toHaveLength(text.length);
});

test("a coding line still decides", () => {
  expect(decodeSource(Buffer.from("# coding: cp1251\n# \xe2\xee\xe4\xe0", "latin1"))).toMatch(/вода$/);
});

test("a data file in another code page is refused, unless the protocol names an encoding", async () => {
  const files = { "map.csv": onSecondLine("e2eee4e0") };
  const result = await traceOf('print(open("map.csv", encoding="cp1252").read()[-4:])\nopen("map.csv").read()', {
    files,
  });
  expect(result.output).toBe("âîäà\n");
  expect(faultsOf(result)).toEqual([
    expect.stringMatching(/^error exception 2: UnicodeDecodeError.*line 2 is neither/),
  ]);
});
