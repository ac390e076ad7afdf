// What the reports of traces and plans share: one HTML file that needs no script, no font and no request.
import type { Location } from "../../common/diagnostic.ts";
import { printable } from "../text/style.ts";
import type { Table } from "../text/table.ts";

/** The text of files, by the names that places give them. */
export type Sources = ReadonlyMap<string, string>;

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1f2630; background: #fff; max-width: 1200px; margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.4rem; overflow-wrap: anywhere } h2 { font-size: 1.1rem; margin-top: 2rem; overflow-wrap: anywhere }
p { margin: 0.2rem 0 } h1 + p { font-weight: 600 }
svg { width: 100%; height: auto } svg a:hover rect { stroke: #1f2630; stroke-width: 1.5 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.15rem 0.8rem; text-align: left; vertical-align: top; border-bottom: 1px solid #e3e7ec }
.right { text-align: right; white-space: nowrap }
pre { white-space: pre-wrap; overflow-wrap: anywhere; background: #fff6e5; padding: 0.8rem; font-size: 13px }
pre.error { background: #fdecec } pre.output { background: #f5f7f9 } td pre { margin: 0.2rem 0; padding: 0.4rem 0.8rem; background: #eef4fc }
ol { font: 13px/1.5 ui-monospace, monospace; padding-left: 4em } li { white-space: pre-wrap; scroll-margin: 40vh }
li::marker { color: #6b7480 } li:target { background: #ffe9a8 }`;

/** For text and attributes, in SVG and HTML. What XML cannot hold at all is replaced. */
export const escaped = (text: string): string =>
  printable(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "\ufffd")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

export const escapedLines = (text: string): string[] =>
  text
    .replace(/(\r\n?|\n)$/, "")
    .split(/\r\n?|\n/)
    .map((line) => escaped(line.replaceAll("\t", "    ")));

export const linked = (html: string, link: string | undefined): string =>
  link ? `<a href="${link}">${html}</a>` : html;

/** Gives the address of a place in the listings, if its file is listed. */
export function linksInto(sources: Sources): (at: Location) => string | undefined {
  const numbers = new Map([...sources.keys()].map((file, number) => [file, number]));
  return ({ file, line }) => (numbers.has(file) ? `#s${numbers.get(file)}-${line}` : undefined);
}

/** `linkOf` makes a link of a row's last cell. `noteOf` gives HTML to stand under a row. */
export function tableHtml(
  { columns, rows }: Table,
  linkOf?: (row: number) => string | undefined,
  noteOf?: (row: number) => string,
): string {
  const cell = (tag: string, html: string, column: number): string =>
    `<${tag}${columns[column].alignsRight ? ' class="right"' : ""}>${html}</${tag}>`;
  const body = rows.map((row, number) => {
    const cells = row.map((text, column) =>
      cell("td", linked(escaped(text), column === row.length - 1 ? linkOf?.(number) : undefined), column),
    );
    const note = noteOf?.(number);
    return `<tr>${cells.join("")}</tr>${note ? `\n<tr><td></td><td colspan="${columns.length - 1}">${note}</td></tr>` : ""}`;
  });
  return `<table>\n<tr>${columns.map(({ title }, column) => cell("th", title, column)).join("")}</tr>\n${body.join("\n")}\n</table>`;
}

function listing([file, text]: [string, string], number: number): string {
  const items = escapedLines(text).map((line, index) => `<li id="s${number}-${index + 1}">${line || " "}</li>`);
  return `<h2>${escaped(file)}</h2>\n<ol>\n${items.join("\n")}\n</ol>`;
}

/** `parts` are HTML. The sources are listed after them. */
export const htmlDocument = (title: string, parts: readonly string[], sources: Sources): string =>
  `${[
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${escaped(title)}</title>\n<style>${STYLE}\n</style>`,
    `<h1>${escaped(title)}</h1>`,
    ...parts,
    ...[...sources].map(listing),
    "</html>",
  ].join("\n")}\n`;
