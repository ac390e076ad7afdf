import type { Expression, Field, FString, Logic, Slice, Subscript, Unary } from "../../syntax/ast.ts";
import {
  ascii,
  Ellipsis,
  format,
  getAttribute,
  getItem,
  isTrue,
  None,
  PyBytes,
  PyDict,
  PyFloat,
  PyList,
  PySlice,
  PyTuple,
  repr,
  reserve,
  str,
  unaryOperation,
  unsupported,
  type Value,
} from "../core/index.ts";
import { importer } from "../imports/importer.ts";
import { compileBinary } from "./arithmetic.ts";
import { compileAttribute } from "./attributes.ts";
import { compileCall } from "./calls.ts";
import { compileCompare, compileCompareTest } from "./comparisons.ts";
import type { Compiler, Evaluate, Test } from "./compiler.ts";
import { compileComprehension } from "./comprehensions.ts";
import { compileFunction } from "./definitions.ts";
import { compileDict, compileSequence } from "./displays.ts";
import { compileOperand } from "./operand.ts";
import { compileLoad, compileStoreName } from "./variables.ts";
import { compileNestedYield } from "./yields.ts";

const CONVERSIONS = { r: repr, s: str, a: ascii };

/** The value of a literal, a negative number or a tuple of those. */
export function constantValue(node: Expression): Value | undefined {
  switch (node.kind) {
    case "Constant":
      return node.value ?? None;
    case "Float":
      return new PyFloat(node.value);
    case "Bytes":
      return new PyBytes(node.value);
    case "Ellipsis":
      return Ellipsis;
    case "Unary": {
      const operand = node.operator === "-" ? constantValue(node.value) : undefined;
      return typeof operand === "number" || operand instanceof PyFloat ? unaryOperation("-", operand) : undefined;
    }
    case "Tuple": {
      const items = node.items.map(constantValue);
      return items.every((item) => item !== undefined) ? new PyTuple(items) : undefined;
    }
    default:
      return undefined;
  }
}

export function compileUnsupported(node: Expression, feature: string): Evaluate {
  return (frame) => {
    frame.at = node;
    throw unsupported(feature);
  };
}

function compileUnary(compiler: Compiler, node: Unary): Evaluate {
  const operand = compiler.expression(node.value);
  const negates = node.operator === "-";
  return (frame) => {
    const value = operand(frame);
    if (negates && typeof value === "number") return 0 - value;
    if (negates && value instanceof PyFloat) return new PyFloat(-value.value);
    frame.at = node;
    return unaryOperation(node.operator, value);
  };
}

function compileLogic(compiler: Compiler, node: Logic): Evaluate {
  const operands = node.operands.map((operand) => compiler.expression(operand));
  const last = operands.length - 1;
  const stopsAt = node.operator === "or";
  return (frame) => {
    for (let index = 0; index < last; index++) {
      const value = operands[index](frame);
      frame.at = node.operands[index];
      if (isTrue(value) === stopsAt) return value;
    }
    return operands[last](frame);
  };
}

/** The fast paths of `container[key]`; undefined where they do not apply. */
export function quickItem(container: Value, key: Value): Value | undefined {
  if (container instanceof PyList || container instanceof PyTuple) {
    if (typeof key !== "number") return undefined;
    const position = key < 0 ? key + container.items.length : key;
    return position >= 0 && position < container.items.length ? container.items[position] : undefined;
  }
  return typeof key !== "object" && container instanceof PyDict ? container.map.get(key) : undefined;
}

function compileSubscript(compiler: Compiler, node: Subscript): Evaluate {
  const [object, index] = [compileOperand(compiler, node.object), compileOperand(compiler, node.index)];
  return (frame) => {
    const container = object.read(frame);
    const key = index.read(frame);
    const item = quickItem(container, key);
    if (item !== undefined) return item;
    frame.at = node;
    return getItem(container, key);
  };
}

function compileSlice(compiler: Compiler, node: Slice): Evaluate {
  const [start, stop, step] = [node.start, node.stop, node.step].map(
    (bound): Evaluate => (bound ? compiler.expression(bound) : () => None),
  );
  return (frame) => new PySlice(start(frame), stop(frame), step(frame));
}

function compileField(compiler: Compiler, node: Field): Evaluate {
  const operand = compileOperand(compiler, node.value);
  const spec = node.spec && compileOperand(compiler, node.spec.parts.length === 1 ? node.spec.parts[0] : node.spec);
  const convert = node.conversion && CONVERSIONS[node.conversion];
  return (frame) => {
    const value = operand.read(frame);
    const specText = spec ? str(spec.read(frame)) : "";
    frame.at = node;
    return format(convert ? convert(value) : value, specText);
  };
}

function compileFString(compiler: Compiler, node: FString): Evaluate {
  const parts = node.parts.map((part) => compileOperand(compiler, part));
  return (frame) => {
    let text = "";
    for (let index = 0; index < parts.length; index++) text += parts[index].read(frame);
    reserve(text.length);
    return text;
  };
}

export function compileExpression(compiler: Compiler, node: Expression): Evaluate {
  const constant = constantValue(node);
  if (constant !== undefined) return () => constant;
  switch (node.kind) {
    case "Name":
      return compileLoad(compiler, node);
    case "MatchHelper":
      return () => getAttribute(importer.load("_match"), node.name);
    case "Attribute":
      return compileAttribute(compiler, node);
    case "Call":
      return compileCall(compiler, node);
    case "Binary":
      return compileBinary(compiler, node);
    case "Compare":
      return compileCompare(compiler, node);
    case "Unary":
      return compileUnary(compiler, node);
    case "Logic":
      return compileLogic(compiler, node);
    case "Not":
      return compiler.test(node);
    case "Subscript":
      return compileSubscript(compiler, node);
    case "Slice":
      return compileSlice(compiler, node);
    case "Tuple":
    case "List":
    case "Set":
      return compileSequence(compiler, node);
    case "Dict":
      return compileDict(compiler, node);
    case "FString":
      return compileFString(compiler, node);
    case "Field":
      return compileField(compiler, node);
    case "Conditional": {
      const [test, whenTrue, whenFalse] = [
        compiler.test(node.test),
        compiler.expression(node.whenTrue),
        compiler.expression(node.whenFalse),
      ];
      return (frame) => (test(frame) ? whenTrue(frame) : whenFalse(frame));
    }
    case "Walrus": {
      const [evaluate, store] = [compiler.expression(node.value), compileStoreName(compiler, node.target)];
      return (frame) => {
        const value = evaluate(frame);
        store(frame, value);
        return value;
      };
    }
    case "Lambda":
      return compileFunction(compiler, node);
    case "Comprehension":
      return compileComprehension(compiler, node);
    case "Yield":
    case "YieldFrom":
      return compileNestedYield(compiler, node);
    case "Imaginary":
      return compileUnsupported(node, "complex numbers");
    case "Await":
      return compileUnsupported(node, "running coroutines");
    default:
      throw new Error(`a ${node.kind} cannot be evaluated alone`);
  }
}

export function compileTest(compiler: Compiler, node: Expression): Test {
  if (node.kind === "Not") {
    const operand = compiler.test(node.value);
    return (frame) => !operand(frame);
  }
  if (node.kind === "Logic") {
    const tests = node.operands.map((operand) => compiler.test(operand));
    const stopsAt = node.operator === "or";
    return (frame) => {
      for (let index = 0; index < tests.length; index++) if (tests[index](frame) === stopsAt) return stopsAt;
      return !stopsAt;
    };
  }
  if (node.kind === "Compare" && node.operators.length === 1 && !compiler.replay)
    return compileCompareTest(compiler, node);
  const operand = compileOperand(compiler, node);
  return (frame) => {
    const value = operand.read(frame);
    if (value === true || value === false) return value;
    frame.at = node;
    return isTrue(value);
  };
}
