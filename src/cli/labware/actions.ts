import { statSync } from "node:fs";
import { createLabwareFromJson } from "../../lab/definitions/creators.ts";
import { labwarePathsIn, readLabwareFile } from "../../lab/definitions/folder.ts";
import { unreadable } from "../../lab/definitions/json-file.ts";
import { normalise } from "../../lab/definitions/normalise.ts";
import { errorFor, formatProblem } from "../../lab/definitions/problems.ts";
import {
  checkLabware,
  drawLabware,
  type LabwareDefinition,
  LabwareError,
  type LabwareProblem,
  labwareShelf,
} from "../../library/labware.ts";
import { printable, styleFor } from "../../trace/text/style.ts";
import { EXIT, jsonLine, wantsColour } from "../results.ts";
import { type Listed, renderCheck, renderDefinition, renderList } from "./text.ts";

interface Options {
  format: string;
  labware?: string[];
  namespace?: string;
  labwareVersion?: number;
}

const print = (text: string): void => void process.stdout.write(text);
const complain = (text: string): void => void process.stderr.write(`${text.split("\n").map(printable).join("\n")}\n`);

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

const shelfFor = ({ labware }: Options) => labwareShelf({ folders: labware ?? ["labware"].filter(isFolder) });

function failWith(problems: readonly LabwareProblem[]): void {
  const isUsage = problems.length === 0 || problems.some(({ code }) => code === "unreadable");
  process.exitCode = Math.max(Number(process.exitCode ?? 0), isUsage ? EXIT.usage : EXIT.faulty);
}

function reportingErrors(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof LabwareError)) throw error;
    complain(error.problems.length > 0 ? error.message : `lpdl: ${error.message}`);
    failWith(error.problems);
  }
}

export function list(words: string[], options: Options): void {
  reportingErrors(() => {
    const shelf = shelfFor(options);
    const rows: Listed[] = [];
    for (const problem of shelf.unnamed) complain(formatProblem(problem));
    if (shelf.unnamed.length > 0) failWith(shelf.unnamed);
    for (const loadName of shelf.loadNames()) {
      for (const [namespace, versions] of shelf.versionsOf(loadName)) {
        reportingErrors(() => {
          const { displayName, category, brand, tags, wells } = shelf.find(loadName, { namespace });
          const text = [loadName, namespace, displayName, category, brand.brand, ...tags].join(" ").toLowerCase();
          if (words.every((word) => text.includes(word.toLowerCase())))
            rows.push({ loadName, namespace, versions, displayName, category, wells: wells.length });
        });
      }
    }
    print(options.format === "json" ? rows.map(jsonLine).join("") : renderList(rows, styleFor(wantsColour())));
  });
}

function definitionIn(path: string): LabwareDefinition {
  const { definition, problems } = checkLabware(path);
  if (!definition) throw errorFor(problems);
  return definition;
}

export function show(name: string, options: Options): void {
  reportingErrors(() => {
    const { format, namespace, labwareVersion: version } = options;
    const definition = /\.json$/i.test(name)
      ? definitionIn(name)
      : shelfFor(options).find(name, { namespace, version });
    if (format === "text") print(renderDefinition(definition, styleFor(wantsColour())));
    else print(format === "svg" ? drawLabware(definition) : jsonLine(definition));
  });
}

export function check(paths: string[], { format }: Options): void {
  for (const path of paths) {
    reportingErrors(() => {
      const files = isFolder(path) ? labwarePathsIn(path) : [path];
      if (files.length === 0) throw unreadable(path, "this folder has no .json files");
      for (const file of files) {
        const { definition: _, ...result } = checkLabware(file);
        print(format === "json" ? jsonLine(result) : renderCheck(result, styleFor(wantsColour())));
        if (!result.ok) failWith(result.problems);
      }
    });
  }
}

export function create(path: string, { format }: Options): void {
  reportingErrors(() => {
    const file = createLabwareFromJson(readLabwareFile(path));
    if (format === "svg") return print(drawLabware(normalise(file)));
    // As in `jsonLine`, characters that a terminal would obey are escaped.
    print(
      `${JSON.stringify(file, null, 2).replace(/[\x7f-\x9f\u2028\u2029]/g, (mark) => jsonLine(mark).slice(1, -2))}\n`,
    );
  });
}
