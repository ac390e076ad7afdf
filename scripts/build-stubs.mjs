// @ts-check
// Type stubs for editors: our Python without its bodies, the native modules' own stubs, and the names that need no import.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** @typedef {import("../src/syntax/ast.ts").Statement} Statement */
/** @typedef {import("../src/syntax/ast.ts").FunctionDef} FunctionDef */
/** @typedef {import("../src/syntax/ast.ts").ClassDef} ClassDef */
/** @typedef {import("../src/syntax/source.ts").Span} Span */
/** @typedef {{ file: string, name: string, text: string, body: Statement[] }} Module */

/**
 * Any attribute of a typed device may be a position, but only a bare device's may be called. Said this way, a checker
 * reports a misspelt method and accepts `incubator.pos1`.
 */
const ADDED_MEMBERS = new Map([["ServiceResource", ["def __getattr__(self, name: str) -> Position: ..."]]]);
const HIDDEN_MEMBERS = ["Position.__call__"];

const IMPORTS = ["import typing as _typing"];
const PYTHONLAB_IMPORTS = ["import datetime as _datetime", "from _pythonlab import Quantity as _Quantity"];

/** @param {string[]} lines */
const indented = (lines) => lines.map((line) => `    ${line}`);

/** @param {string} module @param {string} name */
const reexport = (module, name) => `from ${module} import ${name} as ${name}`;

/** @param {Statement | undefined} node */
const isDocstring = (node) => node?.kind === "Expression" && node.value.kind === "Constant";

/** @param {Statement} node */
const targetOf = (node) =>
  node.kind === "Assign" ? node.targets[0] : node.kind === "AnnotatedAssign" ? node.target : undefined;

/** @param {Statement} node */
function nameOf(node) {
  const target = node.kind === "FunctionDef" || node.kind === "ClassDef" ? node.name : targetOf(node);
  return target?.kind === "Name" ? target.id : undefined;
}

class StubWriter {
  /** @param {Module} module @param {Map<string, string>} plugins The module of each class that needs no import. */
  constructor(module, plugins) {
    this.module = module;
    this.plugins = plugins;
    this.isPythonLab = module.name.startsWith("pythonlab");
  }

  write() {
    const { body } = this.module;
    const start = isDocstring(body[0]) ? 1 : 0;
    const imports = [...IMPORTS, ...(this.isPythonLab ? PYTHONLAB_IMPORTS : [])];
    return `${[...this.block(body.slice(0, start)), ...imports, ...this.block(body.slice(start))].join("\n")}\n`;
  }

  /** @param {Span} span */
  text({ from, to }) {
    return this.module.text.slice(from, to).trimEnd();
  }

  /** @param {Statement[]} body @returns {string[]} */
  block(body) {
    return body.flatMap((node) => this.statement(node));
  }

  /** @param {Statement} node @returns {string[]} */
  statement(node) {
    switch (node.kind) {
      case "FunctionDef": {
        // A function that makes a base class stands for that class.
        const made = node.body.find((inner) => inner.kind === "ClassDef");
        return made ? this.classStub(made, node.name.id) : this.functionStub(node);
      }
      case "ClassDef":
        return this.classStub(node, node.name.id);
      case "If":
        return this.text(node.branches[0].test) === "TYPE_CHECKING" ? this.block(node.branches[0].body) : [];
      case "ImportFrom":
        return node.module === "__future__" ? [] : [this.text(node)];
      case "Assign":
        if (nameOf(node) === "__getattr__") return this.otherPlugins();
        return nameOf(node) === "TYPE_CHECKING" || nameOf(node) === undefined ? [] : [this.text(node)];
      default:
        return node.kind === "Import" || node.kind === "AnnotatedAssign" || isDocstring(node) ? [this.text(node)] : [];
    }
  }

  otherPlugins() {
    return [...this.plugins].flatMap(([name, module]) => (module === this.module.name ? [] : reexport(module, name)));
  }

  /** The interpreter takes a quantity or any sequence where the source says `float` or `list`. @param {string} name @param {string} type */
  widened(name, type) {
    if (!this.isPythonLab) return type;
    const amount = `float | _Quantity${/duration|interval/.test(name) ? " | _datetime.timedelta" : ""}`;
    return type.replace(/\bfloat\b/g, amount).replace(/\blist\[/g, "_typing.Sequence[");
  }

  /** @param {import("../src/syntax/ast.ts").Parameter} parameter */
  parameter({ name, annotation, default: usual }) {
    const shown = usual && (/^(Constant|Float|Unary|Attribute)$/.test(usual.kind) ? this.text(usual) : "...");
    return `${name.id}${annotation ? `: ${this.widened(name.id, this.text(annotation))}` : ""}${shown ? ` = ${shown}` : ""}`;
  }

  /** @param {FunctionDef} node */
  functionStub({ name, decorators, parameters, returns, body }) {
    const { positional, positionalOnlyCount, rest, keywordOnly, keywordRest } = parameters;
    const list = [
      ...positional.flatMap((one, index) => [this.parameter(one), ...(index + 1 === positionalOnlyCount ? ["/"] : [])]),
      ...(rest ? [`*${this.parameter(rest)}`] : keywordOnly.length > 0 ? ["*"] : []),
      ...keywordOnly.map((one) => this.parameter(one)),
      ...(keywordRest ? [`**${this.parameter(keywordRest)}`] : []),
    ];
    const head = `def ${name.id}(${list.join(", ")})${returns ? ` -> ${this.text(returns)}` : ""}:`;
    return [
      // `@limits` would hide the signature.
      ...decorators.map((one) => `@${this.text(one)}`).filter((line) => !line.startsWith("@limits")),
      ...(isDocstring(body[0]) ? [head, ...indented([this.text(body[0])])] : [`${head} ...`]),
    ];
  }

  /** What the constructors assign to `self`, with the type that is declared there or for the argument. @param {ClassDef} node */
  attributes({ body }) {
    const [found, members] = [new Map(), new Set(body.map(nameOf))];
    for (const method of body) {
      if (method.kind !== "FunctionDef" || !/^__(post_)?init__$/.test(method.name.id)) continue;
      const parameters = [...method.parameters.positional, ...method.parameters.keywordOnly];
      for (const node of method.body) {
        if (node.kind !== "Assign" && node.kind !== "AnnotatedAssign") continue;
        const { value } = node;
        const given = parameters.find(({ name }) => value?.kind === "Name" && name.id === value.id);
        const type = node.kind === "AnnotatedAssign" ? node.annotation : given?.annotation;
        const targets = node.kind === "Assign" ? node.targets : [node.target];
        for (const target of targets.flatMap((one) => (one.kind === "Tuple" ? one.items : one))) {
          const name = /^self\.([a-z]\w*)$/.exec(this.text(target))?.[1];
          if (name && !members.has(name)) found.set(name, type ? this.text(type) : "_typing.Any");
        }
      }
    }
    return [...found].map(([name, type]) => `${name}: ${type}`);
  }

  /** @param {ClassDef} node @param {string} name @returns {string[]} */
  classStub(node, name) {
    const bases = [
      ...node.args.map((base) => this.text(base.kind === "Call" ? base.callee : base)),
      ...node.keywords.map((keyword) => `${keyword.name}=${this.text(keyword.value)}`),
    ];
    // In a dataclass, a declared attribute would become a parameter.
    const attributes = this.attributes(node).map((line) =>
      node.decorators.length > 0 ? `${line.split(":")[0]} = _typing.cast(_typing.Any, ...)` : line,
    );
    const members = [
      ...this.block(node.body.filter((member) => !HIDDEN_MEMBERS.includes(`${name}.${nameOf(member)}`))),
      ...attributes,
      ...(ADDED_MEMBERS.get(name) ?? []),
    ];
    return [
      "",
      ...node.decorators.map((one) => `@${this.text(one)}`),
      `class ${name}${bases.length > 0 ? `(${bases.join(", ")})` : ""}:`,
      ...indented(members.length > 0 ? members : ["..."]),
      "",
    ];
  }
}

/**
 * @param {Awaited<ReturnType<typeof import("./load-parser.mjs").loadParser>>} parser
 * @param {string} sourceFolder @param {string} stubFolder
 */
export function writeStubs({ parse, Source }, sourceFolder, stubFolder) {
  /** @param {string} file @param {string} text */
  const write = (file, text) => {
    mkdirSync(dirname(join(stubFolder, file)), { recursive: true });
    writeFileSync(join(stubFolder, file), text);
  };
  rmSync(stubFolder, { recursive: true, force: true });
  /** @type {Module[]} */
  const modules = [];
  for (const file of readdirSync(sourceFolder, { recursive: true, encoding: "utf8" }).sort()) {
    if (!/\.pyi?$/.test(file)) continue;
    const source = new Source(file, readFileSync(join(sourceFolder, file), "utf8"));
    const name = file.replace(/([\\/]__init__)?\.py$/, "").replace(/[\\/]/g, ".");
    if (file.endsWith(".pyi")) write(file, source.text);
    else modules.push({ file, name, text: source.text, body: parse(source).module.body });
  }
  /** @param {Module} module @param {Statement["kind"]} kind @param {RegExp} pattern @returns {[string, string][]} */
  const namesIn = ({ name: module, body }, kind, pattern) =>
    body.flatMap((node) =>
      node.kind === kind && pattern.test(nameOf(node) ?? "") ? [[nameOf(node) ?? "", module]] : [],
    );
  const plugins = new Map(
    modules
      .filter(({ file }) => /^(pythonlab[\\/].*|[^\\/]+)$/.test(file))
      .flatMap((module) => namesIn(module, "ClassDef", /^[A-Z]/)),
  );
  for (const module of modules) write(`${module.file}i`, new StubWriter(module, plugins).write());
  const values = modules
    .filter(({ name }) => name === "pythonlab.units" || name === "pythonlab.constraints")
    .flatMap((module) => namesIn(module, "Assign", /^\p{Ll}|^Hz$/u));
  write("__builtins__.pyi", [...plugins, ...values].map(([name, module]) => `${reexport(module, name)}\n`).join(""));
}
