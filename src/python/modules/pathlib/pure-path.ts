// Paths as values: all that needs no file.
import {
  asStr,
  builtinType,
  callMethod,
  charge,
  compare,
  comparisonMethods,
  defineMethods,
  defineProperties,
  defineStaticMethods,
  fullHash,
  NotImplemented,
  type PyBytes,
  PyList,
  PyObject,
  PyTuple,
  type PyType,
  repr,
  resolutionOrder,
  str,
  typeError,
  typeName,
  typeOf,
  typeToCreate,
  unlessRaised,
  unwrap,
  type Value,
  valueError,
  variadic,
  variadicMethod,
  wrap,
} from "../../core/index.ts";
import { asPath } from "../../files/paths.ts";
import { type Flavour, joinParts, type PathParts, POSIX, WINDOWS } from "./flavours.ts";
import { matchesWildcards } from "./wildcards.ts";

export class PurePath extends PyObject implements PathParts {
  constructor(
    readonly flavour: Flavour,
    readonly drive: string,
    readonly root: string,
    readonly names: readonly string[],
  ) {
    super();
  }

  get text(): string {
    charge(this.names.length);
    return this.drive + this.root + this.names.join(this.flavour.separator) || ".";
  }

  get name(): string {
    return this.names.at(-1) ?? "";
  }

  /** Another path of this one's class. */
  derive({ drive = this.drive, root = this.root, names }: Partial<PathParts> & Pick<PathParts, "names">): Value {
    return makePath(typeOf(this.owner ?? this), { drive, root, names });
  }
}

export const purePathType = builtinType("pathlib.PurePath", PurePath, { subclassable: true });

export function pathType(name: string, ...bases: PyType[]): PyType {
  const type = builtinType(`pathlib.${name}`, undefined, { base: bases[0], subclassable: true });
  Object.assign(type, { bases, nativeBase: purePathType });
  type.mro = resolutionOrder(type);
  return type;
}

export const purePosixPathType = pathType("PurePosixPath", purePathType);
export const pureWindowsPathType = pathType("PureWindowsPath", purePathType);

const flavourOf = (type: PyType): Flavour => (type.isSubclassOf(pureWindowsPathType) ? WINDOWS : POSIX);

function makePath(type: PyType, { drive, root, names }: PathParts): Value {
  charge(names.length);
  const path = new PurePath(flavourOf(type), drive, root, names);
  if (type.isBuiltin) path.cls = type;
  return wrap(type, path);
}

const EMPTY: PathParts = { drive: "", root: "", names: [] };

function partsOf({ drive, root, names }: PathParts): string[] {
  charge(names.length);
  return drive || root ? [drive + root, ...names] : [...names];
}

function extend(flavour: Flavour, start: PathParts, segments: readonly Value[]): PathParts {
  const texts = segments.flatMap((segment) => {
    const path = unwrap(segment);
    return path instanceof PurePath ? partsOf(path) : asPath(segment);
  });
  // Among the segments themselves, any drive starts afresh.
  const added = texts
    .map(flavour.parse)
    .reduce((parts, next) => (next.drive ? next : joinParts(flavour, parts, next)), EMPTY);
  return joinParts(flavour, start, added);
}

export const pathFrom = (type: PyType, segments: readonly Value[]): Value =>
  makePath(type, extend(flavourOf(type), EMPTY, segments));

const foldedParts = (self: PurePath): PyTuple => new PyTuple(partsOf(self).map(self.flavour.fold));

function suffixOf(name: string): string {
  const dot = name.lastIndexOf(".");
  return dot > 0 && dot < name.length - 1 ? name.slice(dot) : "";
}

const stemOf = (name: string): string => name.slice(0, name.length - suffixOf(name).length);

function renamed(self: PurePath, name: string): Value {
  if (!self.name) throw valueError(`${repr(self.owner ?? self)} has an empty name`);
  return self.derive({ names: [...self.names.slice(0, -1), name] });
}

function withName(self: PurePath, name: string): Value {
  if (self.name && self.flavour.parse(name).names[0] !== name) throw valueError(`Invalid name ${repr(name)}`);
  return renamed(self, name);
}

function relativeTo(self: PurePath, segments: Value[]): Value {
  if (segments.length === 0) throw typeError("need at least one argument");
  const other = extend(self.flavour, EMPTY, segments);
  const { fold } = self.flavour;
  // A bare drive is a parent of its own root.
  const keepsRoot = other.drive !== "" && other.root === "" && other.names.length === 0;
  const isBelow =
    fold(self.drive) === fold(other.drive) &&
    (keepsRoot || self.root === other.root) &&
    other.names.every((name, index) => fold(name) === fold(self.names[index] ?? ""));
  if (isBelow)
    return self.derive({ drive: "", root: keepsRoot ? self.root : "", names: self.names.slice(other.names.length) });
  throw valueError(
    `${repr(self.text)} is not in the subpath of ${repr(str(self.derive(other)))} OR one path is relative and the other is absolute.`,
  );
}

function matches(self: PurePath, written: string): boolean {
  const { fold, parse } = self.flavour;
  const { drive, root, names } = parse(fold(written));
  if (!drive && !root && names.length === 0) throw valueError("empty pattern");
  if ((drive && drive !== fold(self.drive)) || (root && root !== self.root)) return false;
  const own = drive || root ? self.names : partsOf(self);
  const skipped = own.length - names.length;
  if (skipped < 0 || (skipped > 0 && (drive || root))) return false;
  return names.every((pattern, index) => matchesWildcards(pattern, fold(own[skipped + index])));
}

const isAbsolute = (self: PurePath): boolean => self.root !== "" && (self.flavour === POSIX || self.drive !== "");

const asPosix = (self: PurePath): string => self.text.replaceAll(self.flavour.separator, "/");

function asUri(self: PurePath): string {
  if (!isAbsolute(self)) throw valueError("relative path can't be expressed as a file URI");
  const letter = self.drive.endsWith(":") ? self.drive : "";
  const bytes = callMethod(asPosix(self).slice(letter.length), "encode") as PyBytes;
  const escaped = bytes.latin1.replace(
    /[^\w./~-]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
  );
  return `file:${letter ? `///${letter}` : self.drive ? "" : "//"}${escaped}`;
}

function parentsOf(self: PurePath): Value {
  const { names } = self;
  return new PyTuple(names.map((_, index) => self.derive({ names: names.slice(0, -1 - index) })));
}

defineStaticMethods(purePathType, {
  "__new__(cls, *segments)": variadic(([wanted, ...segments]) => {
    const type = typeToCreate(purePathType, wanted);
    return pathFrom(type === purePathType ? purePosixPathType : type, segments);
  }),
});

defineProperties<PurePath>(purePathType, {
  drive: (self) => self.drive,
  root: (self) => self.root,
  anchor: (self) => self.drive + self.root,
  parts: (self) => new PyTuple(partsOf(self)),
  name: (self) => self.name,
  stem: (self) => stemOf(self.name),
  suffix: (self) => suffixOf(self.name),
  suffixes: ({ name }) => new PyList(name.endsWith(".") ? [] : (name.replace(/^\.+/, "").match(/\.[^.]*/g) ?? [])),
  parent: (self) => self.derive({ names: self.names.slice(0, -1) }),
  parents: parentsOf,
});

defineMethods<PurePath>(purePathType, {
  ...comparisonMethods<PurePath>((self, operand, comparison) => {
    const other = unwrap(operand);
    if (!(other instanceof PurePath) || other.flavour !== self.flavour) return NotImplemented;
    return compare(comparison, foldedParts(self), foldedParts(other));
  }),
  "__hash__()": (self) => fullHash(foldedParts(self)),
  "__str__()": (self) => self.text,
  "__fspath__()": (self) => str(self.owner ?? self),
  "__bytes__()": (self) => callMethod(self.text, "encode"),
  "__repr__()": (self) => `${typeName(self.owner ?? self)}(${repr(asPosix(self))})`,
  "__reduce__()": (self) => new PyTuple([typeOf(self.owner ?? self), new PyTuple(partsOf(self))]),
  "__truediv__(other, /)": (self, other) =>
    unlessRaised("TypeError", () => self.derive(extend(self.flavour, self, [other]))) ?? NotImplemented,
  "__rtruediv__(other, /)": (self, other) =>
    unlessRaised("TypeError", () => self.derive(extend(self.flavour, EMPTY, [other, self]))) ?? NotImplemented,
  "joinpath(*segments)": variadicMethod((self, segments) => self.derive(extend(self.flavour, self, segments))),
  "as_posix()": asPosix,
  "as_uri()": asUri,
  "is_absolute()": isAbsolute,
  "match(path_pattern)": (self, pattern) => matches(self, asStr(pattern, "the pattern")),
  "relative_to(*other)": variadicMethod(relativeTo),
  "is_relative_to(*other)": variadicMethod(
    (self, segments) => unlessRaised("ValueError", () => relativeTo(self, segments)) !== undefined,
  ),
  "with_name(name)": (self, name) => withName(self, asStr(name, "the name")),
  "with_stem(stem)": (self, stem) => withName(self, asStr(stem, "the stem") + suffixOf(self.name)),
  "with_suffix(suffix)": (self, given) => {
    const suffix = asStr(given, "the suffix");
    const hasSeparator = suffix.includes("/") || suffix.includes(self.flavour.separator);
    if (hasSeparator || !/^(\..|$)/s.test(suffix)) throw valueError(`Invalid suffix ${repr(suffix)}`);
    return renamed(self, stemOf(self.name) + suffix);
  },
});
