// The files and options being worked on. A change makes a new project, so a trace can tell whether it is current.
import { decodeSource, decodeText, UndecodableText } from "../../common/decode-text.ts";
import type { Candidate, Protocol, UploadOptions } from "../../server/api.ts";

export type Bytes = Uint8Array<ArrayBuffer>;
export type Files = ReadonlyMap<string, Bytes>;

export interface Project {
  readonly files: Files;
  readonly options: UploadOptions;
  readonly candidates: readonly Candidate[];
}

export const baseName = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
export const isPython = (path: string): boolean => /\.py$/i.test(path);
/** The file of a place, which in a notebook also names the cell. */
export const fileOf = (place: string): string => place.replace(/(?<=\.ipynb):cell \d+$/i, "");

function fromBase64(base64: string): Bytes {
  const binary = atob(base64);
  return new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
}

export const projectOf = ({ files, options, candidates }: Protocol): Project => ({
  files: new Map(files.map(({ path, base64 }) => [path, fromBase64(base64)])),
  options,
  candidates,
});

export const withOptions = (project: Project, options: UploadOptions): Project => ({
  ...project,
  options: { ...project.options, ...options },
});

/** Parameters belong to one process, so they are left behind. */
export const withProtocol = (project: Project, main: string, process?: string): Project =>
  withOptions(project, { main, process, params: undefined });

/** Without a value, the parameter has its default again. */
export function withParam(project: Project, name: string, value: string | undefined): Project {
  const others = Object.entries(project.options.params ?? {}).filter(([other]) => other !== name);
  return withOptions(project, {
    params: Object.fromEntries(value === undefined ? others : [...others, [name, value]]),
  });
}

export const withOpaque = (project: Project, name: string): Project =>
  withOptions(project, { opaque: [...new Set([...(project.options.opaque ?? []), name])] });

export const withFiles = (project: Project, files: Iterable<readonly [string, Bytes]>): Project => ({
  ...project,
  files: new Map([...project.files, ...files]),
});

export type Content = { text: string; isEditable: boolean } | { unreadable: string };

const encode = (text: string): Bytes => new TextEncoder().encode(text);

export function contentOf(path: string, bytes: Bytes): Content {
  try {
    if (isPython(path)) return { text: decodeSource(bytes), isEditable: true };
    const text = decodeText(bytes);
    // The protocol may open a data file in a stated encoding, and the browser can write only UTF-8.
    return { text, isEditable: text === new TextDecoder().decode(bytes) };
  } catch (error) {
    if (error instanceof UndecodableText) return { unreadable: error.message };
    throw error;
  }
}

/** The edited text as a file, with the line ends and the byte-order mark that the file had. */
export function withText(project: Project, path: string, text: string): Project {
  const before = project.files.get(path) ?? new Uint8Array();
  const earlier = contentOf(path, before);
  const lineEnd = "text" in earlier ? /\r\n?|\n/.exec(earlier.text)?.[0] : undefined;
  const lines = text.replaceAll("\n", lineEnd ?? "\n");
  const plain = encode(lines);
  const readBack = contentOf(path, plain);
  const hadMark = before[0] === 0xef && before[1] === 0xbb && before[2] === 0xbf;
  // The mark also overrules a coding line that names the encoding which the file used to have.
  const needsMark = hadMark || !("text" in readBack) || readBack.text !== lines;
  return withFiles(project, [[path, needsMark ? encode(`\ufeff${lines}`) : plain]]);
}
