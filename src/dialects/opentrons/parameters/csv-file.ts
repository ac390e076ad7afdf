// The value of a CSV parameter.
import type { Location } from "../../../common/diagnostic.ts";
import { Halt } from "../../../common/limits.ts";
import { isTableFile } from "../../../common/runtime-parameter.ts";
import {
  call,
  callMethod,
  defineMethods,
  defineProperties,
  getAttribute,
  isInstance,
  isTrue,
  itemsOf,
  type Kwargs,
  PyException,
  PyList,
  PyObject,
  type PyType,
  repr,
  str,
  thread,
  type Value,
  variadicMethod,
} from "../../../python/core/index.ts";
import { importer } from "../../../python/imports/importer.ts";
import { run } from "../../run.ts";
import { apiType, publish } from "../define-api.ts";
import { errorType, refusal } from "../errors.ts";

/** The robot guesses the separator from this many characters. */
const SAMPLE_LENGTH = 1024;
const SEPARATORS = ["\t", ";", ",", "|"];

/** The result of `attempt`, or the `csv.Error` that it raises. */
function orCsvError(attempt: () => Value): Value | PyException {
  try {
    return attempt();
  } catch (thrown) {
    const csvError = getAttribute(importer.load("csv"), "Error") as PyType;
    if (thrown instanceof PyException && isInstance(thrown, csvError)) return thrown;
    throw thrown;
  }
}

export class CsvFile extends PyObject {
  stream: Value | undefined = undefined;
  private readonly text: string | undefined;
  /** From a first line such as `sep=;`, which is for Excel and is no row. */
  private readonly statedSeparator: string | undefined;

  constructor(
    private readonly name: string,
    private readonly path: string | undefined,
    at: Location,
  ) {
    super();
    if (path === undefined) return;
    const file = run.parameterFiles.get(path) ?? {
      fault: isTableFile(path)
        ? "there is no such file"
        : `${name} must name a .csv, .tsv or .txt file${/\.(xls.?|ods|numbers)$/i.test(path) ? "; save the sheet as CSV" : ""}`,
    };
    if ("fault" in file) throw new Halt("usage", `--param ${name}=${path}: ${file.fault}`, { at });
    thread.filesRead.set(path, file.sha256);
    if (file.isEncodingGuessed)
      run.ledger.report(
        "warning",
        "usage",
        `${path} is not UTF-8, which the Opentrons App needs, so it was read as Windows-1252. Save it as "CSV UTF-8"`,
        { at },
      );
    const text = file.text.replace(/\r\n?/g, "\n");
    const [stated = "", separator] = /^sep=(.)\n/i.exec(text) ?? [];
    [this.text, this.statedSeparator] = [text.slice(stated.length), separator];
  }

  get contents(): string {
    if (this.text !== undefined) return this.text;
    throw refusal(
      "RuntimeParameterRequired",
      `the parameter ${this.name} needs a CSV file. Give one with --param ${this.name}=FILE.csv`,
    );
  }

  rows(detectsDialect: boolean, options: Kwargs): Value {
    const lines = new PyList(this.contents.split("\n"));
    const dialect = detectsDialect ? this.detectDialect(options) : "excel";
    const reader = callMethod(importer.load("csv"), "reader", [lines, dialect], options);
    const rows = orCsvError(() => new PyList(itemsOf(reader)));
    if (!(rows instanceof PyList))
      throw refusal(
        "ParameterValueError",
        `line ${str(getAttribute(reader, "line_num"))} of ${this.path} is not CSV: ${str(rows)}`,
      );
    while (rows.items.length > 0 && !isTrue(rows.items[rows.items.length - 1])) rows.items.pop();
    return rows;
  }

  /**
   * The robot trusts `csv.Sniffer`, which gives up on ragged rows and takes a letter for the separator of a single
   * column. There we read what the spreadsheet meant, and say that the robot's own software would not.
   */
  private detectDialect(options: Kwargs): Value {
    const sniffer = call(getAttribute(importer.load("csv"), "Sniffer"));
    const dialect = orCsvError(() => callMethod(sniffer, "sniff", [this.contents.slice(0, SAMPLE_LENGTH)]));
    const guess = dialect instanceof PyException ? undefined : str(getAttribute(dialect, "delimiter"));
    const heading = /^.+/m.exec(this.contents)?.[0].replace(/"[^"]*"/g, "") ?? "";
    const evident = this.statedSeparator ?? SEPARATORS.find((separator) => heading.includes(separator));
    const isPlausible = guess !== undefined && (SEPARATORS.includes(guess) || (guess === " " && !evident));
    if (guess !== undefined && options.has("delimiter")) return dialect;
    if (isPlausible && guess === (this.statedSeparator ?? guess)) return dialect;
    if (!options.has("delimiter")) options.set("delimiter", evident ?? ",");
    run.ledger.report(
      "warning",
      "usage",
      `the Opentrons App would ${guess === undefined ? "find no separator in" : `take ${repr(guess)} for the separator of`} ${this.path}. To have it read as it is here, call parse_as_csv(detect_dialect=False, delimiter=${repr(options.get("delimiter") ?? ",")})`,
    );
    return "excel";
  }
}

const csvParameterType = apiType("CSVParameter", CsvFile);
publish({ RuntimeParameterRequiredError: errorType("RuntimeParameterRequired") });

defineProperties<CsvFile>(csvParameterType, {
  contents: (self) => self.contents,
  file: (self) => {
    self.stream ??= callMethod(importer.load("io"), "StringIO", [self.contents]);
    return self.stream;
  },
  file_opened: (self) => self.stream !== undefined,
});

defineMethods<CsvFile>(csvParameterType, {
  "parse_as_csv()": variadicMethod((self, [positional], kwargs) => {
    const options = new Map(kwargs);
    const detectsDialect = isTrue(positional ?? options.get("detect_dialect") ?? true);
    options.delete("detect_dialect");
    return self.rows(detectsDialect, options);
  }),
});
