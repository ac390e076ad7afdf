// Generated formats, slices and encoded text: any input gives a result or a Python error.
// With LPDL_CPYTHON naming a CPython 3.11, each must be the one that it gives. LPDL_SAMPLES asks for more inputs.
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { errorsOf, faultsOf, traceOf } from "../support/run.ts";

const RUNS = Number(process.env.LPDL_SAMPLES ?? 400);

type Source = fc.Arbitrary<string>;

const oneOf = (choices: string): Source => fc.constantFrom(...choices.split("|"));
const joined = (...parts: Source[]): Source => fc.tuple(...parts).map((texts) => texts.join(""));
const quoted = (text: Source): Source => text.map((value) => JSON.stringify(value));
const soup = (pieces: string, maxLength: number): Source =>
  quoted(fc.string({ unit: oneOf(pieces), maxLength, size: "max" }));

/** A template of Python source, with a generated piece in each gap. */
const python = (fixed: TemplateStringsArray, ...gaps: Source[]): Source =>
  fc.tuple(...gaps).map((pieces) => String.raw(fixed, ...pieces));

async function evaluateMany(expressions: Source): Promise<void> {
  const samples = fc.sample(expressions, { seed: 5, numRuns: RUNS });
  const source = `import textwrap
for attempt in [${samples.map((sample) => `lambda: ${sample}`).join(",\n")}]:
    try:
        print(ascii(attempt()))
    except UnicodeError as error:
        print(error.encoding, error.start, error.end, error.reason)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        print(type(error).__name__, ascii(error.args))
`;
  const result = await traceOf(source, { limits: { output: 1e8 } });
  expect(errorsOf(result)).toEqual([]);
  if (!process.env.LPDL_CPYTHON) return;
  const options = { input: source, encoding: "utf8", maxBuffer: 1e8 } as const;
  const expected = execFileSync(process.env.LPDL_CPYTHON, ["-"], options).split("\n");
  const differences = result.output
    .split("\n")
    .flatMap((line, index) =>
      line === expected[index] ? [] : `${samples[index]} gives ${line}, not ${expected[index]}`,
    );
  expect(differences.slice(0, 10)).toEqual([]);
}

const text = soup("a|B|1| |\t|\n|,|-|'|ß|Σ|🧪", 8);
const bound = fc.option(fc.integer({ min: -9, max: 9 }).map(String), { nil: "None" });
const value = fc.oneof(
  python`float("${fc.double().map(String)}")`,
  python`${fc.integer({ min: -9999, max: 9999 }).map(String)} / ${oneOf("2|8|16|100|1000")}`,
  fc.bigInt({ min: -(10n ** 18n), max: 10n ** 18n }).map(String),
  text,
);
const [width, precision] = [oneOf("||1|8|13"), oneOf("||.0|.1|.2|.17|.110")];

test("format specifications", () => {
  const flags = ["|||<|^|=|0=|🧪>", "|||+| ", "|||||z", "|||#", "||0"].map(oneOf);
  const spec = joined(...flags, width, oneOf("|||,|_"), precision, oneOf("|f|f|e|g|G|%|d|X|b|n|s"));
  return evaluateMany(python`format(${value}, ${fc.oneof(quoted(spec), soup("<|+|#|0|3|,|_|.|f|\n", 4))})`);
});

test("% conversions", () => {
  const flag = oneOf("||-|+| |#|0");
  return evaluateMany(python`"%${joined(flag, flag, width, precision, oneOf("s|r|a|d|o|x|f|F|e|g"))}" % (${value},)`);
});

test("% templates", () =>
  evaluateMany(python`${oneOf("|b")}${soup("%|%|s|d|c|(a)|(|)|*|.|3", 6)} % ${oneOf("(1, 2)|3|()|{'a': 1}")}`));

test("str.format templates", () =>
  evaluateMany(python`${soup("{|}|{}|{0|{1|{a|0|:|!|r|.real|[|]|>", 7)}.format(5, [1, 2], a="xy")`));

test("slices and searches", () => {
  const search = oneOf("find|rindex|count|startswith|endswith");
  return evaluateMany(
    fc.oneof(
      python`${text}[${bound}:${bound}:${bound}]`,
      python`${text}.${search}(${soup("a|1|🧪", 1)}, ${bound}, ${bound})`,
    ),
  );
});

test("methods that str and bytes share", () => {
  const methods = "split()|rsplit(None, 1)|splitlines()|strip()|title()|swapcase()|istitle()|expandtabs(3)|center(9)";
  return evaluateMany(python`${text}${oneOf("|.encode()")}.${oneOf(methods)}`);
});

test("decoding", () => {
  const bytes = fc.array(oneOf("00|41|80|81|a0|c3|d8|dc|e0|ed|f0|fe|ff"), { maxLength: 6 }).map((hex) => hex.join(""));
  const encoding = oneOf("utf-8|utf-8-sig|utf-16|utf-16-be|utf-32|ascii|cp1252");
  const errors = oneOf("strict|ignore|replace|backslashreplace|surrogateescape");
  return evaluateMany(python`bytes.fromhex("${bytes}").decode("${encoding}", "${errors}")`);
});

test("wrapping", () => {
  const options = oneOf("|max_lines=2|drop_whitespace=False|break_long_words=False|subsequent_indent='  '");
  return evaluateMany(python`textwrap.wrap(${soup("a|well|1| | |-|--|.|\n", 14)}, ${oneOf("3|7|12")}, ${options})`);
});

test.each([
  '"a" * 10**10',
  "bytes(10**10)",
  '"a".center(10**10)',
  '"%.1000000000f" % 1',
  'format(1, "010000000000,")',
  '("a" * 10**4).replace("", "b" * 10**6)',
  '("a" * 10**6).join(["b"] * 10**4)',
])("%s passes the memory limit", async (source) => {
  expect(faultsOf(await traceOf(source))).toEqual([expect.stringMatching(/^error limit 1: .*memory/)]);
});

test("an encoding that is left out is named", async () => {
  expect(faultsOf(await traceOf('"a".encode("shift_jis")'))).toEqual([expect.stringContaining("'shift_jis'")]);
});
