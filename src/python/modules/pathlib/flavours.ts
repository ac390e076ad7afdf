// How POSIX and Windows each take a path apart.
import { charge } from "../../core/index.ts";
import { namesBetween, rootOf } from "../../files/paths.ts";

export interface PathParts {
  readonly drive: string;
  readonly root: string;
  readonly names: readonly string[];
}

export interface Flavour {
  readonly separator: string;
  parse(text: string): PathParts;
  /** The form in which names are compared. */
  fold(text: string): string;
}

export const POSIX: Flavour = {
  separator: "/",
  parse: (text) => ({ drive: "", root: rootOf(text), names: namesBetween("/", text) }),
  fold: (text) => text,
};

const SHARE = /^\\\\(\?\\UNC\\|(?!\?\\))[^\\]+\\(?!\\)[^\\]*/;
const DRIVE_LETTER = /^(\\\\\?\\)?[a-z]:/i;

export const WINDOWS: Flavour = {
  separator: "\\",
  parse(written) {
    const text = written.replaceAll("/", "\\");
    const share = SHARE.exec(text)?.[0];
    const drive = share ?? DRIVE_LETTER.exec(text)?.[0] ?? "";
    const rest = text.slice(drive.length);
    return { drive, root: share || rest.startsWith("\\") ? "\\" : "", names: namesBetween("\\", rest) };
  },
  fold: (text) => text.toLowerCase(),
};

/** `next`, taken from where `start` leads. */
export function joinParts(flavour: Flavour, start: PathParts, next: PathParts): PathParts {
  if (next.drive && flavour.fold(next.drive) !== flavour.fold(start.drive)) return next;
  if (next.root) return { ...next, drive: next.drive || start.drive };
  charge(start.names.length);
  return { drive: start.drive, root: start.root, names: [...start.names, ...next.names] };
}
