// Generated patterns, JSON and CSV: any input gives a result or a Python error.
// With LPDL_CPYTHON naming a CPython 3.11, each must be the one that it gives. LPDL_SAMPLES asks for more inputs.
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { dedent, errorsOf, faultsOf, traceOf } from "../support/run.ts";

const RUNS = Number(process.env.LPDL_SAMPLES ?? 300);

const words = (list: string): string[] => list.split(" ");
const soup = (pieces: string[], maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...pieces), maxLength, size: "max" });
const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((texts) => texts.join(""));

/** Calls the Python function `check`, which `definition` defines, with each input. */
async function fuzz(definition: string, inputs: fc.Arbitrary<unknown[]>): Promise<void> {
  const samples = fc.sample(inputs, { seed: 11, numRuns: RUNS }).map((sample) => JSON.stringify(sample));
  const source = `${dedent(definition)}
true, false, null = True, False, None
for arguments in [${samples.join(",\n")}]:
    try:
        print(ascii(check(*arguments)))
    except Exception as error:
        print(type(error).__name__, ascii(str(error)))
`;
  const result = await traceOf(source, { limits: { output: 1e8 } });
  expect(errorsOf(result)).toEqual([]);
  const lines = result.output.trimEnd().split("\n");
  expect(lines).toHaveLength(RUNS);
  expect(lines.filter((line) => /^(Name|Attribute)Error/.test(line))).toEqual([]);
  if (!process.env.LPDL_CPYTHON) return;
  const options = { input: source, encoding: "utf8", maxBuffer: 1e8 } as const;
  const expected = execFileSync(process.env.LPDL_CPYTHON, ["-W", "ignore", "-"], options).split("\n");
  const differences = lines.flatMap((line, index) =>
    // Late global flags are accepted on purpose.
    line === expected[index] || expected[index].includes("global flags not at the start")
      ? []
      : [`${samples[index]} gives ${line}, not ${expected[index]}`],
  );
  expect(differences.sort((a, b) => a.length - b.length).slice(0, 10)).toEqual([]);
}

describe("re", () => {
  const text = soup([..."aaabbcA1 \nµΜ🧪"], 8);
  const bracket = (opener: fc.Arbitrary<string>, body: fc.Arbitrary<string>) => joined(opener, body, fc.constant(")"));
  const { choice } = fc.letrec<{ choice: string; item: string }>((tie) => ({
    choice: fc
      .array(fc.array(tie("item"), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((branches) => branches.map((items) => items.join("")).join("|")),
    item: fc.oneof(
      { maxDepth: 3 },
      joined(
        fc.constantFrom(...words("a a b c μ 🧪 . [ab] [^a] [A-Z] \\w \\W \\d \\s \\1")),
        fc.constantFrom("", "", "", ...words("* + ? *? +? ?? *+ {2} {1,2}?")),
      ),
      fc.constantFrom(...words("a b ^ $ \\b \\B \\A \\Z (?<=a) (?<![ab])")),
      joined(
        bracket(fc.constantFrom(...words("( ( ( (?: (?> (?= (?! (?i: (?(1)")), tie("choice")),
        fc.constantFrom("", "", ...words("* + ? *? +? {2} {0,2} {1,2}?")),
      ),
    ),
  }));

  test("well-formed patterns", () =>
    fuzz(
      `
      import re
      def check(start, rest, flags, text, pos):
          pattern = re.compile(start + rest, flags)
          found = [*pattern.finditer(text), pattern.fullmatch(text), pattern.search(text, min(pos, len(text) // 2), 6)]
          return [m and (m.regs, m.lastindex) for m in found], pattern.split(text), pattern.sub("<\\\\g<0>>", text)
      `,
      fc.tuple(fc.constantFrom("(a)?", "(|.)", "()"), choice, fc.constantFrom(0, 0, 2, 8, 16, 258), text, fc.nat(2)),
    ));

  test("any text as a pattern or a replacement", () =>
    fuzz(
      `
      import re
      def check(pattern, template, flags, as_bytes):
          kind = (lambda text: text.encode()) if as_bytes else str
          return re.sub(kind(pattern), kind(template), kind("a-1 ]i\\nµ{x}"), flags=flags)
      `,
      fc.tuple(
        soup([..."(())[]{}\\\\|*+?^$.-,:=!<>#aixuLPN0128 \nµ🧪", ...words("(? (?P< (?P= (?( (?< (a) a> {1,")], 7),
        soup([..."\\\\a0147n<>µ", "\\g<"], 4),
        fc.constantFrom(0, 2, 64),
        fc.boolean(),
      ),
    ));

  test("endless backtracking ends at the step limit", async () => {
    const source = 'import re\nre.match(r"(a+)+$", "a" * 50 + "b")';
    const result = await traceOf(source, { limits: { steps: 1e6 } });
    expect(faultsOf(result)).toEqual([expect.stringMatching(/^error limit 2: .*--max-steps/)]);
  });
});

describe("json", () => {
  const pieces = [...'[]{},:""\\u01-.eE+ \n\tµ🧪', ...words('"a" "a": null true NaN -Infinity \\u00e9 \\ud83e 1e400')];

  test("any text, written out again", () =>
    fuzz(
      `
      import json
      def check(text, indent, plain):
          return json.dumps(json.loads(text, strict=plain), indent=indent, ensure_ascii=plain, sort_keys=plain)
      `,
      fc.tuple(
        fc.oneof(soup(pieces, 8), fc.json({ stringUnit: "binary", maxDepth: 3 })),
        fc.constantFrom(null, 0, 2, "\t"),
        fc.boolean(),
      ),
    ));
});

describe("csv", () => {
  const text = soup([...'aa1,,;""\'\\ \r\n🧪'], 7);
  const settings = fc.record(
    {
      delimiter: fc.constantFrom(...",; 🧪"),
      quotechar: fc.constantFrom("'", null),
      escapechar: fc.constantFrom("\\", '"'),
      lineterminator: fc.constantFrom("\n", "", "a;"),
      quoting: fc.nat(3),
      doublequote: fc.boolean(),
      skipinitialspace: fc.boolean(),
      strict: fc.boolean(),
    },
    { requiredKeys: [] },
  );

  test("any lines are read, and any fields written", () =>
    fuzz(
      `
      import csv
      class Echo:
          write = str
      def check(texts, settings, writes):
          return csv.writer(Echo, **settings).writerow(texts) if writes else list(csv.reader(texts, **settings))
      `,
      fc.tuple(fc.array(text, { maxLength: 3 }), settings, fc.boolean()),
    ));

  test("any sample is sniffed", () =>
    fuzz(
      `
      import csv
      def check(rows, delimiter):
          sample = "\\n".join(delimiter.join(row) for row in rows)
          found = csv.Sniffer().sniff(sample)
          return found.delimiter, found.quotechar, found.doublequote, found.skipinitialspace, csv.Sniffer().has_header(sample)
      `,
      fc.tuple(
        fc.array(
          fc.array(fc.oneof(fc.constantFrom(...words("1 2.5 A1 B2 well j 1+2j (3)")), soup([..."ab1\"' :"], 3)), {
            minLength: 2,
            maxLength: 3,
          }),
          { maxLength: 14, size: "max" },
        ),
        fc.constantFrom(",", ", ", ";", "\t", "|"),
      ),
    ));
});
