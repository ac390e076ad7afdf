// The builtins that see the calling code's variables.
import { SyntaxFault } from "../../syntax/faults.ts";
import type { Variable } from "../../syntax/scope.ts";
import { Source } from "../../syntax/source.ts";
import { pathTo } from "../../syntax/walk.ts";
import { parseOrRaise, runUnit } from "../compiler/program.ts";
import {
  asSize,
  asStr,
  builtinsModule,
  type Cell,
  callMethod,
  callSpecial,
  charge,
  type Frame,
  type FunctionTable,
  findAttribute,
  isTrue,
  itemsOf,
  None,
  PyBytes,
  PyDict,
  PyList,
  sortedItems,
  thread,
  typeError,
  typeName,
  typeOf,
  unwrap,
  type Value,
  valueError,
} from "../core/index.ts";
import { importer } from "../imports/importer.ts";
import { absoluteName } from "../imports/members.ts";
import { syntaxError } from "../types/syntax-error.ts";

function callingFrame(): Frame {
  if (!thread.frame) throw typeError("no Python code is running");
  return thread.frame;
}

function localsOf(frame: Frame): Value {
  const { scope, unit } = frame.fn.code;
  const comprehensions = pathTo(scope.node, frame.at).flatMap((node) => {
    const inner = node.kind === "Comprehension" ? unit.program.scopes.get(node) : undefined;
    return inner && inner !== scope && inner.frame === scope ? [inner] : [];
  });
  if (!scope.hasLocals && comprehensions.length === 0) return frame.names ?? unit.globals;
  const locals = new PyDict();
  const add = ({ name }: Variable, value: Value | undefined): void => {
    if (value !== undefined) locals.set(name, value);
  };
  for (const variable of [scope, ...comprehensions].flatMap(({ variables }) => [...variables.values()])) {
    const held = frame.slots[variable.slot];
    add(variable, variable.isCaptured ? (held as Cell | undefined)?.value : held);
  }
  for (const [index, variable] of scope.captures.entries()) add(variable, frame.fn.closure[index].value);
  return locals;
}

function runText(name: "eval" | "exec", code: Value, givenGlobals: Value, givenLocals: Value): Value {
  const frame = callingFrame();
  const globals = givenGlobals === None ? frame.fn.code.unit.globals : unwrap(givenGlobals);
  const locals =
    givenLocals === None && givenGlobals === None ? localsOf(frame) : givenLocals === None ? globals : givenLocals;
  if (!(globals instanceof PyDict)) throw typeError(`${name}() globals must be a dict, not ${typeName(givenGlobals)}`);
  if (typeOf(locals).lookup("__getitem__") === undefined) throw typeError("locals must be a mapping");
  if (givenGlobals !== None && !globals.has("__builtins__")) globals.set("__builtins__", builtinsModule.dict);

  const text = asStr(
    unwrap(code) instanceof PyBytes ? (callSpecial(code, "decode", "utf-8-sig") ?? code) : code,
    `${name}() arg 1`,
  );
  charge(text.length);
  const source = new Source("<string>", name === "eval" ? text.replace(/^[ \t]+/, "") : text);
  // Counted as library code, so that an error in it is shown at the call.
  const unit = { program: parseOrRaise(source, false), globals, isLibrary: true };
  const names = locals === globals ? undefined : locals;
  if (name === "exec") return runUnit(unit, names);
  const [statement, ...others] = unit.program.module.body;
  if (statement?.kind !== "Expression" || others.length > 0) {
    throw syntaxError(
      new SyntaxFault("eval() takes one expression", others[0] ?? statement ?? unit.program.module),
      source,
    );
  }
  return runUnit(unit, names, [{ ...statement, kind: "Return" }]);
}

export const namespaceFunctions: FunctionTable = {
  "globals()": () => callingFrame().fn.code.unit.globals,
  "locals()": () => localsOf(callingFrame()),
  "vars(obj?, /)": (object?: Value) => {
    const variables = object === undefined ? localsOf(callingFrame()) : findAttribute(object, "__dict__");
    if (variables === undefined) throw typeError("vars() argument must have __dict__ attribute");
    return variables;
  },
  "dir(obj?, /)": (object?: Value) =>
    new PyList(
      sortedItems(
        itemsOf(
          object === undefined
            ? callMethod(localsOf(callingFrame()), "keys")
            : (callSpecial(object, "__dir__") ?? None),
        ),
      ),
    ),
  "eval(source, globals?, locals?, /)": (code, globals = None, locals = None) => runText("eval", code, globals, locals),
  "exec(source, globals?, locals?, /)": (code, globals = None, locals = None) => runText("exec", code, globals, locals),
  "__import__(name, globals?, locals?, fromlist?, level?)": (name, _globals, _locals, members = None, level = 0) => {
    const dotted = absoluteName(asStr(name, "module name"), asSize(level), callingFrame().fn.code.unit.globals);
    if (dotted === "") throw valueError("Empty module name");
    const module = importer.load(dotted);
    return isTrue(members) ? module : importer.load(dotted.split(".")[0]);
  },
};
