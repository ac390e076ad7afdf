// An .ipynb file as one program: its code cells from top to bottom.
import { type Diagnostic, fileError, hasErrors, type Location } from "../../common/diagnostic.ts";
import { Halt } from "../../common/limits.ts";
import type { Settings } from "../../common/settings.ts";
import { parseOrRaise } from "../../python/compiler/program.ts";
import { type Host, thread, type Unit } from "../../python/core/index.ts";
import { SyntaxFault } from "../../syntax/faults.ts";
import { isFutureImport } from "../../syntax/imports.ts";
import { parse, syntaxDiagnostic } from "../../syntax/parse.ts";
import { Source } from "../../syntax/source.ts";
import { asPython } from "./magics.ts";
import { newMainModule } from "./namespace.ts";
import { codeCellsOf } from "./notebook-format.ts";

/** Places in it are named by cell, and by line within the cell. */
class NotebookSource extends Source {
  /** For each line, where it came from. */
  private readonly origins: { file: string; line: number }[];

  constructor(file: string, heading: string, cells: readonly Source[]) {
    super(file, `${heading}\n${cells.map(({ text }) => text).join("")}`);
    const linesOf = (cell: Source) => cell.text.slice(0, -1).split("\n");
    this.origins = [
      { file, line: 1 },
      ...cells.flatMap((cell) => linesOf(cell).map((_, index) => ({ file: cell.file, line: index + 1 }))),
    ];
  }

  override locate(offset: number): Location {
    const { line, column } = super.locate(offset);
    return { ...this.origins[line - 1], column };
  }
}

interface Notebook {
  diagnostics: Diagnostic[];
  /** Absent if one of the diagnostics is an error. */
  whole?: { source: Source; sha256: string };
}

/** Each cell is parsed alone, so that none can finish what the one before left open. */
export function readNotebook(host: Host, { mainPath, mainName, only36 }: Settings): Notebook {
  const file = host.readSource(mainPath);
  if ("fault" in file) return { diagnostics: [fileError("syntax", mainName, file.fault)] };
  const found = codeCellsOf(mainName, file.text);
  if (!Array.isArray(found)) return { diagnostics: [found] };
  const diagnostics: Diagnostic[] = [];
  const cells: Source[] = [];
  let heading = "";
  for (const { number, code } of found) {
    const name = `${mainName}:cell ${number}`;
    const { python, faults } = asPython(name, code);
    for (const fault of faults) diagnostics.push(fault);
    if (hasErrors(faults)) continue;
    const source = new Source(name, python);
    try {
      const { module } = parse(source, { only36, characterNamed: host.characterNamed });
      if (module.postponesAnnotations) heading = "from __future__ import annotations";
      // Any cell may start with these, but only the first lines of a program.
      let { text } = source;
      for (const { from, to } of module.body.filter(isFutureImport))
        text = `${text.slice(0, from)}(${text.slice(from + 1, to - 1).replace(/[^\n]/g, " ")})${text.slice(to)}`;
      cells.push(new Source(name, text));
    } catch (fault) {
      if (!(fault instanceof SyntaxFault)) throw fault;
      diagnostics.push(syntaxDiagnostic(fault, source));
    }
  }
  if (hasErrors(diagnostics)) return { diagnostics };
  return { diagnostics, whole: { source: new NotebookSource(mainName, heading, cells), sha256: file.sha256 } };
}

export function notebookUnit({ source, sha256 }: NonNullable<Notebook["whole"]>): Unit {
  thread.filesRead.set(source.file, sha256);
  const program = parseOrRaise(source, false);
  if (program.module.body.length === 0) throw new Halt("process", "the notebook has no code");
  return { program, globals: newMainModule().dict, isLibrary: false };
}
