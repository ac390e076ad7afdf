// The little that we need of Jupyter's notebook format, version 4.
import { type Diagnostic, fileError } from "../../common/diagnostic.ts";
import type { Json } from "../../common/json.ts";
import { Source } from "../../syntax/source.ts";

export const isNotebook = (path: string): boolean => /\.ipynb$/i.test(path);

export interface CodeCell {
  /** Its place in the notebook, from 1, counting cells of every kind. */
  number: number;
  code: string;
}

const field = (value: Json | undefined, name: string): Json | undefined =>
  typeof value === "object" && value !== null && !Array.isArray(value) ? value[name] : undefined;

function notJson(file: string, text: string, error: SyntaxError): Diagnostic {
  const source = new Source(file, text);
  const conflict = /^(<{7}|>{7}) /m.exec(source.text)?.index;
  const position = /at position (\d+)/.exec(error.message)?.[1];
  const isCutOff = /end of JSON/.test(error.message) || Number(position) >= text.trimEnd().length;
  const [cause, offset] =
    conflict !== undefined
      ? ["it has the marks of a merge conflict", conflict]
      : text.trim() === ""
        ? ["the file is empty", 0]
        : !/^\s*[{[]/.test(text)
          ? ["it is not JSON. If it is plain Python, give it the ending .py", 0]
          : isCutOff
            ? ["it breaks off before its end", source.text.trimEnd().length]
            : [
                `its JSON is malformed (${error.message.replace(/ in JSON at position.*/s, "")})`,
                Number(position ?? 0),
              ];
  return { ...fileError("syntax", file, `this notebook cannot be read: ${cause}`), at: source.locate(offset) };
}

/** The cells, or what keeps the file from being a notebook of Python. */
export function codeCellsOf(file: string, written: string): CodeCell[] | Diagnostic {
  const refuse = (cause: string) => fileError("syntax", file, `this notebook cannot be read: ${cause}`);
  const text = written.replace(/\r\n?/g, "\n");
  let notebook: Json;
  try {
    notebook = JSON.parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return notJson(file, text, error);
  }
  const [cells, format, metadata] = ["cells", "nbformat", "metadata"].map((name) => field(notebook, name));
  if (typeof format === "number" && format !== 4)
    return refuse(`it is in format ${format}, and lpdl reads format 4. Open it in Jupyter and save it again`);
  if (!Array.isArray(cells)) return refuse("it has no list of cells");
  const language = field(field(metadata, "kernelspec"), "language") ?? field(field(metadata, "language_info"), "name");
  if (typeof language === "string" && !/^(i?python\d*|lpdl|)$/i.test(language))
    return refuse(`it is written in ${language.slice(0, 40)}, not in Python`);
  const found: CodeCell[] = [];
  for (const [index, cell] of cells.entries()) {
    const [type, parts] = [field(cell, "cell_type"), [field(cell, "source")].flat()];
    if (type === "markdown" || type === "raw") continue;
    if (type !== "code") return refuse(`the cell_type of cell ${index + 1} is not code, markdown or raw`);
    if (parts.some((part) => typeof part !== "string")) return refuse(`the source of cell ${index + 1} is not text`);
    found.push({ number: index + 1, code: parts.join("") });
  }
  return found;
}
