// `threading`, for the one thing that published protocols use it for: blinking the lights while they wait for someone.
// A run has one thread. So a thread must be seen to do nothing but switch lights, and then it matters to no step when
// it runs: it runs when it is joined, by which time it has been told to stop. A thread that is joined as soon as
// it is started, to put a timeout on a call, may do anything, since nothing else runs meanwhile.
import {
  asFloat,
  builtinType,
  call,
  callMethod,
  defineConstructor,
  defineMethods,
  itemsOf,
  type Kwargs,
  None,
  PyDict,
  PyFloat,
  PyFunction,
  PyObject,
  protocolFrame,
  pyError,
  str,
  unsupported,
  type Value,
} from "../../../python/core/index.ts";
import { importer } from "../../../python/imports/importer.ts";
import type { Node } from "../../../syntax/ast.ts";
import { innerChildren, outerChildren, pathTo } from "../../../syntax/walk.ts";

const HARMLESS_CALLS = new Set(["set_lights", "set_rail_lights", "sleep", "wait", "is_set", "is_simulating", "range"]);
const HARMLESS_SYNTAX = new Set(
  "Name Constant Float Attribute Subscript Binary Unary Logic Compare Conditional Not Tuple Expression Pass Break Continue Return If While".split(
    " ",
  ),
);

function onlyBlinks(node: Node | undefined): boolean {
  if (!node) return true;
  let isHarmless = HARMLESS_SYNTAX.has(node.kind);
  if (node.kind === "Assign") isHarmless = node.targets.every(({ kind }) => kind === "Name");
  else if (node.kind === "For") isHarmless = node.target.kind === "Name" && node.iterable.kind === "Call";
  else if (node.kind === "Call") {
    const name = node.callee.kind === "Attribute" ? node.callee.name : node.callee;
    isHarmless = name.kind === "Name" && HARMLESS_CALLS.has(name.id);
  }
  return isHarmless && outerChildren(node).every(onlyBlinks);
}

/** The variable whose method is called, if the statement is no more than that. */
function receiverOf(statement: Node | undefined, method: string): string | undefined {
  if (statement?.kind !== "Expression" || statement.value.kind !== "Call") return undefined;
  const { callee } = statement.value;
  return callee.kind === "Attribute" && callee.name.id === method && callee.object.kind === "Name"
    ? callee.object.id
    : undefined;
}

function isJoinedAtOnce(): boolean {
  const frame = protocolFrame();
  const path = frame ? pathTo(frame.fn.code.scope.node, frame.at) : [];
  const at = path.findLastIndex(({ kind }) => kind === "Expression");
  const name = receiverOf(path[at], "start");
  if (name === undefined) return false;
  const siblings = [...outerChildren(path[at - 1]), ...innerChildren(path[at - 1])];
  return receiverOf(siblings[siblings.indexOf(path[at]) + 1], "join") === name;
}

export const WHAT_THREADS_MAY_DO =
  "A thread may only blink the lights: a function that switches them, sleeps and waits";

const refuse = (what: string) => unsupported(`${what}. ${WHAT_THREADS_MAY_DO}`);

class Thread extends PyObject {
  state: "new" | "started" | "done" = "new";

  constructor(
    readonly target: Value,
    readonly args: Value[],
    readonly kwargs: Kwargs,
  ) {
    super();
  }
}

class Event extends PyObject {
  isSet = false;
}

function defineThread(): Value {
  const type = builtinType("threading.Thread", Thread, { hasDict: true });
  defineConstructor(
    type,
    "Thread(group?, target?, name?, args?, kwargs?, *, daemon?)",
    (_group, target = None, _name?: Value, args?: Value, kwargs?: Value) => {
      const keywords = kwargs instanceof PyDict ? itemsOf(kwargs).map((key) => [str(key), kwargs.get(key)]) : [];
      return new Thread(target, args === undefined ? [] : itemsOf(args), new Map(keywords as [string, Value][]));
    },
  );
  defineMethods<Thread>(type, {
    "start()": (self) => {
      if (self.state !== "new") throw pyError("RuntimeError", "threads can only be started once");
      const node = self.target instanceof PyFunction ? self.target.code.scope.node : undefined;
      if (!isJoinedAtOnce() && (node?.kind !== "FunctionDef" || !node.body.every(onlyBlinks)))
        throw refuse("what this thread does");
      self.state = "started";
      return None;
    },
    "join(timeout?)": (self) => {
      if (self.state === "new") throw pyError("RuntimeError", "cannot join thread before it is started");
      if (self.state === "done") return None;
      self.state = "done";
      call(self.target, self.args, self.kwargs.size > 0 ? self.kwargs : undefined);
      return None;
    },
    "is_alive()": (self) => {
      if (self.state === "started") throw refuse("asking whether a thread is still running");
      return false;
    },
  });
  return type;
}

function defineEvent(): Value {
  const type = builtinType("threading.Event", Event);
  const setter = (isSet: boolean) => (self: Event) => {
    self.isSet = isSet;
    return None;
  };
  defineConstructor(type, "Event()", () => new Event());
  defineMethods<Event>(type, {
    "set()": setter(true),
    "clear()": setter(false),
    "is_set()": (self) => self.isSet,
    "wait(timeout?)": (self, timeout = None) => {
      if (self.isSet) return true;
      if (timeout === None) throw refuse("waiting for an event that is not set");
      callMethod(importer.load("time"), "sleep", [new PyFloat(Math.max(0, asFloat(timeout)))]);
      return false;
    },
  });
  return type;
}

export const threadingMembers = (): Record<string, Value> => ({ Thread: defineThread(), Event: defineEvent() });
