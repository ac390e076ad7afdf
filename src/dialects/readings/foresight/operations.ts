// Operators on the probe's values. None of them asks for a reading's value, or changes an object of the run.
import {
  binaryOperation,
  COMPARISONS,
  compare,
  contains,
  getItem,
  isTrue,
  None,
  OPERATORS,
  PyDict,
  PyFunction,
  PyInstance,
  PyList,
  PyRange,
  PySet,
  PySlice,
  PyTuple,
  PyType,
  thread,
  traitsOf,
  type Value,
} from "../../../python/core/index.ts";
import type { AugmentedAssign, Binary, CompareOperator } from "../../../syntax/ast.ts";
import type { Span } from "../../../syntax/source.ts";
import { isRisky, RISKY } from "../risks.ts";
import type { Activation, Course } from "./course.ts";
import { isGuarded } from "./guards.ts";
import { ANYTHING, areData, giveUp, holdsAny, Items, isData, isScalar, isUnknown, partsOf, UNKNOWN } from "./values.ts";

/** `compute` must be free of effects when its inputs are plain data, and must give a new object or one of them. */
export function calculate(inputs: readonly Value[], compute: () => Value): Value {
  if (!areData(inputs)) giveUp();
  if (holdsAny(inputs, isUnknown)) return UNKNOWN;
  // Plain data leads to no Python code, but walking it counts as calls, which the probe otherwise forbids.
  const { depth } = thread;
  thread.depth = 0;
  const result = compute();
  thread.depth = depth;
  return result;
}

export function truthOf(course: Course, value: Value): boolean {
  if (isUnknown(value)) return course.choose();
  const isKnown = isData(value) || partsOf(value) !== undefined || value instanceof PySet || isObject(value);
  return isKnown && !(value instanceof Items) ? isTrue(value) : giveUp();
}

/** An object that natives can only look into through Python code, at which the probe gives up. */
const isObject = (value: Value): boolean =>
  value instanceof PyType ||
  value instanceof PyFunction ||
  (value instanceof PyInstance && (value.payload === undefined || isScalar(value.payload)));

/** Hashing any other object would give it its number, on which the order of sets depends. */
export function asKey(key: Value): Value {
  const isPlain =
    key instanceof PyInstance ? traitsOf(key.cls).isComparedByIdentity : areData([key]) && !holdsAny([key], isUnknown);
  return isPlain ? key : giveUp();
}

export function requireNoRisk(place: Activation, at: Span, name: string, operands: readonly Value[]): void {
  if (isRisky(name, operands) && holdsAny(operands, isUnknown) && !isGuarded(place, at)) giveUp(RISKY);
}

export function operate(place: Activation, node: Binary | AugmentedAssign, left: Value, right: Value): Value {
  const [{ course }, operator] = [place, OPERATORS[node.operator]];
  requireNoRisk(place, node, operator.symbol, [left, right]);
  if (operator.symbol === "+" && left instanceof PyList && right instanceof PyList)
    return course.made(new PyList([...left.items, ...right.items]));
  if (left instanceof Items || right instanceof Items) giveUp();
  return calculate([left, right], () => binaryOperation(operator, left, right));
}

function isSame(left: Value, right: Value, isLibrary: boolean): Value {
  if (!isUnknown(left) && !isUnknown(right)) return left === right;
  return isLibrary && (left === None || right === None) ? false : UNKNOWN;
}

export function relate(operator: CompareOperator, left: Value, right: Value, isLibrary: boolean): Value {
  if ([left, right].some((value) => value === ANYTHING || value instanceof Items)) giveUp();
  if (operator === "is") return isSame(left, right, isLibrary);
  if (operator === "is not" || operator === "not in") {
    const opposite = relate(operator === "is not" ? "is" : "in", left, right, isLibrary);
    return isUnknown(opposite) ? opposite : !opposite;
  }
  if (operator === "in" && right instanceof PyDict) return isUnknown(left) ? UNKNOWN : right.has(asKey(left));
  const compute = () => (operator === "in" ? contains(right, left) : compare(COMPARISONS[operator], left, right));
  if (areData([left, right])) return calculate([left, right], compute);
  if (!holdsAny([left, right], (value) => !(value instanceof PyType) && !isData(value)))
    return holdsAny([left, right], isUnknown) ? UNKNOWN : compute();
  if (holdsAny([left, right], (value) => isUnknown(value) || !(isData(value) || isObject(value)))) giveUp();
  return compute();
}

export function itemOf(container: Value, key: Value): Value {
  if (isUnknown(container)) return calculate([container, key], () => UNKNOWN);
  const isSequence =
    container instanceof PyList ||
    container instanceof PyTuple ||
    container instanceof PyRange ||
    typeof container === "string";
  if (!(container instanceof PyDict) && !isSequence) giveUp();
  if (holdsAny([key], isUnknown)) giveUp("picks an item by a value that depends on the reading");
  return getItem(container, key instanceof PySlice && areData([key]) ? key : asKey(key));
}
