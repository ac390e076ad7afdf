import { constantValue } from "../../../python/compiler/expressions.ts";
import {
  ascii,
  format,
  type Kwargs,
  None,
  PyBuiltin,
  PyDict,
  PyList,
  PyMethod,
  PySlice,
  PyTuple,
  PyType,
  repr,
  str,
  tick,
  unaryOperation,
  type Value,
} from "../../../python/core/index.ts";
import type { Call, Compare, Comprehension, Dict, Expression, Field, Logic } from "../../../syntax/ast.ts";
import { encloses } from "../../../syntax/walk.ts";
import { RISKY } from "../risks.ts";
import { attributeOf, invoke, show } from "./calls.ts";
import type { Activation } from "./course.ts";
import { nodesIn } from "./liveness.ts";
import { asKey, calculate, itemOf, operate, relate, requireNoRisk, truthOf } from "./operations.ts";
import { isLogFunction } from "./output.ts";
import { assign } from "./statements.ts";
import { ANYTHING, areData, giveUp, Items, isScalar, isUnknown, UNKNOWN } from "./values.ts";

const CONVERSIONS = { r: repr, s: str, a: ascii };

/** Whether the run is inside this expression. */
const isUnderWay = ({ resumption }: Activation, node: Expression): boolean =>
  resumption !== undefined && encloses(node, resumption.at);

/** What is under way may come out either way, whatever evaluating it again has given. */
const decide = (place: Activation, node: Expression, value: Value): boolean =>
  isUnderWay(place, node) ? place.course.choose() : truthOf(place.course, value);

/** The run has passed the operands before the one that it is in. */
const operandsLeft = (place: Activation, { operands }: Logic): Expression[] =>
  operands.slice(
    Math.max(
      0,
      operands.findIndex((operand) => isUnderWay(place, operand)),
    ),
  );

export function test(place: Activation, node: Expression): boolean {
  if (node.kind === "Not") return !test(place, node.value);
  if (node.kind !== "Logic") return decide(place, node, evaluate(place, node));
  const passes = (operand: Expression): boolean => test(place, operand);
  return node.operator === "or" ? operandsLeft(place, node).some(passes) : operandsLeft(place, node).every(passes);
}

function evaluateLogic(place: Activation, node: Logic): Value {
  const operands = operandsLeft(place, node);
  for (const operand of operands.slice(0, -1)) {
    const value = evaluate(place, operand);
    if (decide(place, operand, value) === (node.operator === "or")) return value;
  }
  return evaluate(place, operands[operands.length - 1]);
}

function evaluateCompare(place: Activation, node: Compare): Value {
  let left = evaluate(place, node.operands[0]);
  for (let index = 0; ; index++) {
    const right = evaluate(place, node.operands[index + 1]);
    const result = relate(node.operators[index], left, right, place.fn.code.unit.isLibrary);
    if (index === node.operators.length - 1 || !decide(place, node, result)) return result;
    left = right;
  }
}

function evaluateField(place: Activation, { value, conversion, spec }: Field): Value {
  const [shown, specText] = [evaluate(place, value), spec ? evaluate(place, spec) : ""];
  if (areData([shown]))
    return calculate([shown, specText], () =>
      format(conversion ? CONVERSIONS[conversion](shown) : shown, str(specText)),
    );
  return spec ? giveUp() : show(place, shown);
}

const evaluateItems = (place: Activation, nodes: readonly Expression[]): Value[] =>
  nodes.flatMap((node) =>
    node.kind === "Starred" ? place.course.itemsOf(evaluate(place, node.value)) : [evaluate(place, node)],
  );

function entriesOf(mapping: Value): Iterable<[Value, Value]> {
  return mapping instanceof PyDict ? mapping.map : giveUp();
}

function evaluateDict(place: Activation, { entries }: Dict): Value {
  const dict = new PyDict();
  for (const { key, value } of entries) {
    if (key) dict.set(asKey(evaluate(place, key)), evaluate(place, value));
    else for (const [name, item] of entriesOf(evaluate(place, value))) dict.set(asKey(name), item);
  }
  return place.course.made(dict);
}

function evaluateCall(place: Activation, node: Call): Value {
  const callee = evaluatePlainly(place, node.callee);
  const args = evaluateItems(place, node.args);
  const kwargs: Kwargs = new Map();
  for (const { name, value } of node.keywords) {
    const given = evaluate(place, value);
    for (const [key, item] of name === undefined ? entriesOf(given) : [[name, given]]) {
      if (typeof key !== "string" || kwargs.has(key)) giveUp();
      kwargs.set(key, item);
    }
  }
  const [fn, operands] = callee instanceof PyMethod ? [callee.fn, [callee.self, ...args]] : [callee, args];
  if ((fn instanceof PyBuiltin || fn instanceof PyType) && !isLogFunction(fn))
    requireNoRisk(place, node, fn.name, operands);
  return invoke(place, callee, args, kwargs, place.resumption?.isStale === true && isUnderWay(place, node));
}

function evaluateComprehension(place: Activation, node: Comprehension): Value {
  const { course, scope, fn } = place;
  const [keys, items]: Value[][] = [[], []];
  let isOfUnknownLength = false;
  const visit = (depth: number, source: Value): void => {
    const { target, filters } = node.clauses[depth];
    isOfUnknownLength ||= isUnknown(source);
    // It may leave nothing for `max` or an index.
    if (isOfUnknownLength && filters.length > 0) giveUp(RISKY);
    for (const item of isUnknown(source) ? [UNKNOWN] : course.itemsOf(source)) {
      assign(place, target, item);
      if (!filters.every((filter) => test(place, filter))) continue;
      if (depth + 1 < node.clauses.length) visit(depth + 1, evaluate(place, node.clauses[depth + 1].iterable));
      else {
        if (node.key) keys.push(asKey(evaluate(place, node.key)));
        items.push(evaluate(place, node.element));
      }
    }
  };
  const source = evaluate(place, node.clauses[0].iterable);
  place.scope = fn.code.unit.program.scopes.get(node) ?? giveUp();
  course.repeatedly(() => visit(0, source));
  place.scope = scope;
  if (node.form === "set") giveUp();
  if (isOfUnknownLength) return calculate([UNKNOWN, ...keys, ...items], () => UNKNOWN);
  if (node.form === "generator") return new Items(items);
  return course.made(node.key ? PyDict.from(keys.map((key, index) => [key, items[index]])) : new PyList(items));
}

/** All that can be said of a value that the run worked out before something was changed. */
function recall(place: Activation, node: Expression): Value {
  if (node.kind === "Constant") return node.value ?? None;
  if (nodesIn(node).some(({ kind }) => kind === "Call" || kind === "Walrus")) return ANYTHING;
  return isScalar(evaluatePlainly(place, node)) ? UNKNOWN : ANYTHING;
}

export function evaluate(place: Activation, node: Expression): Value {
  const { resumption } = place;
  return resumption?.isStale && resumption.finished.has(node) ? recall(place, node) : evaluatePlainly(place, node);
}

function evaluatePlainly(place: Activation, node: Expression): Value {
  tick();
  const { course, resumption } = place;
  if (resumption?.at === node && resumption.result !== undefined) return resumption.result;
  switch (node.kind) {
    case "Name":
      return place.peek(node.id) ?? giveUp();
    case "Attribute":
      return attributeOf(course, evaluate(place, node.object), place.scope.mangle(node.name.id)) ?? giveUp();
    case "Call":
      return evaluateCall(place, node);
    case "Subscript":
      return itemOf(evaluate(place, node.object), evaluate(place, node.index));
    case "Slice": {
      const [start, stop, step] = [node.start, node.stop, node.step].map((end) => (end ? evaluate(place, end) : None));
      return new PySlice(start, stop, step);
    }
    case "Binary":
      return operate(place, node, evaluate(place, node.left), evaluate(place, node.right));
    case "Unary": {
      const operand = evaluate(place, node.value);
      return calculate([operand], () => unaryOperation(node.operator, operand));
    }
    case "Compare":
      return evaluateCompare(place, node);
    case "Logic":
      return evaluateLogic(place, node);
    case "Not":
      return test(place, node);
    case "Conditional": {
      const side = [node.whenTrue, node.whenFalse].find((one) => isUnderWay(place, one));
      return evaluate(place, side ?? (test(place, node.test) ? node.whenTrue : node.whenFalse));
    }
    case "Walrus": {
      const value = place.scope === place.fn.code.scope ? evaluate(place, node.value) : giveUp();
      place.store(node.target, value);
      return value;
    }
    case "Tuple":
      return new PyTuple(evaluateItems(place, node.items));
    case "List":
      return course.made(new PyList(evaluateItems(place, node.items)));
    case "Dict":
      return evaluateDict(place, node);
    case "Comprehension":
      return evaluateComprehension(place, node);
    case "Field":
      return evaluateField(place, node);
    case "FString": {
      const parts = node.parts.map((part) => evaluate(place, part));
      return parts.every((part) => typeof part === "string") ? parts.join("") : UNKNOWN;
    }
    default:
      return constantValue(node) ?? giveUp();
  }
}
