// One parameter, as `add_parameters` declares it, held to the robot's rules.
import type { RuntimeParameter } from "../../../common/runtime-parameter.ts";
import {
  boolType,
  callMethod,
  equals,
  floatType,
  floatValue,
  getItem,
  intType,
  isInstance,
  isLess,
  isMapping,
  itemsOf,
  None,
  PyFloat,
  repr,
  strType,
  typeName,
  unlessRaised,
  unwrap,
  type Value,
} from "../../../python/core/index.ts";
import { KEYWORDS } from "../../../syntax/names.ts";
import { toJson } from "../../json.ts";
import { run } from "../../run.ts";
import { refusal, type VendorError } from "../errors.ts";

const PYTHON_TYPES = { int: intType, float: floatType, bool: boolType, str: strType };
export type ScalarType = keyof typeof PYTHON_TYPES;

/** In characters. The robot's screen has room for no more. */
const LONGEST = { display_name: 30, description: 100, unit: 10 };

export interface Arguments {
  label: Value;
  name: Value;
  description?: Value;
  unit?: Value;
}

export interface ScalarArguments extends Arguments {
  usual: Value;
  minimum?: Value;
  maximum?: Value;
  choices?: Value;
}

const given = (value: Value | undefined): Value | undefined => (value === None ? undefined : value);

function checkedText(argument: keyof typeof LONGEST, value: Value): string {
  const text = unwrap(value);
  if (typeof text !== "string")
    throw refusal("ParameterNameError", `${argument} must be a str, not ${typeName(value)}`);
  const { length } = [...text];
  if (length <= LONGEST[argument]) return text;
  throw refusal(
    "ParameterNameError",
    `the ${argument} ${repr(text.slice(0, 200))} has ${length} characters, and the robot allows ${LONGEST[argument]}`,
  );
}

function checkedName(value: Value): string {
  const name = unwrap(value);
  if (typeof name !== "string")
    throw refusal("ParameterNameError", `variable_name must be a str, not ${typeName(value)}`);
  const refuse = (reason: string): never => {
    throw refusal("ParameterNameError", `${repr(name)} cannot be a variable_name: ${reason}`);
  };
  if (callMethod(name, "isidentifier") !== true) refuse("use letters, digits and underscores, and no digit first");
  if (KEYWORDS.has(name) || name === "async" || name === "await") refuse("it is a keyword of Python");
  const rival = run.runtimeParameters.find((other) => other.name === name);
  if (rival) refuse(`the parameter on line ${rival.at.line} has that name`);
  return name;
}

export function describe(type: RuntimeParameter["type"], { label, name, ...texts }: Arguments): RuntimeParameter {
  const [description, unit] = [given(texts.description), given(texts.unit)];
  return {
    name: checkedName(name),
    label: checkedText("display_name", label),
    type,
    description: description === undefined ? undefined : checkedText("description", description),
    unit: unit === undefined ? undefined : checkedText("unit", unit),
    at: run.location(),
  };
}

export class Scalar {
  readonly record: RuntimeParameter;
  readonly usual: Value;
  private readonly choices: Value[] | undefined;
  private readonly range: [minimum: Value, maximum: Value] | undefined;

  constructor(
    private readonly type: ScalarType,
    declared: ScalarArguments,
  ) {
    this.record = describe(type, declared);
    this.usual = this.typed("default", declared.usual, "ParameterValueError");
    this.record.default = toJson(this.usual);
    const [minimum, maximum, choices] = [declared.minimum, declared.maximum, declared.choices].map(given);
    if (choices !== undefined && (minimum ?? maximum) !== undefined)
      this.refuse("has both choices and a range; keep one of them");
    this.choices = choices === undefined ? undefined : this.readChoices(choices);
    this.range = choices !== undefined || type === "bool" ? undefined : this.readRange(minimum, maximum);
    const wanted = this.objectionTo(this.usual);
    if (wanted) this.refuse(`must be ${wanted}, but its default is ${repr(this.usual)}`, "ParameterValueError");
  }

  /** What the value would have to be, if it is not allowed. */
  objectionTo(value: Value): string | undefined {
    const { choices, range } = this;
    if (!isInstance(value, PYTHON_TYPES[this.type])) return "a whole number";
    if (choices)
      return choices.some((choice) => equals(choice, value)) ? undefined : `one of ${choices.map(repr).join(", ")}`;
    if (!range || !(isLess(value, range[0]) || isLess(range[1], value) || Number.isNaN(floatValue(value))))
      return undefined;
    return `from ${repr(range[0])} to ${repr(range[1])}`;
  }

  private refuse(fault: string, type: VendorError = "ParameterDefinitionError"): never {
    throw refusal(type, `the parameter ${this.record.name} ${fault}`);
  }

  private typed(role: string, value: Value, error?: VendorError): Value {
    if (this.type === "float" && typeof value === "number") return new PyFloat(value);
    if (isInstance(value, PYTHON_TYPES[this.type])) return value;
    return this.refuse(`is of type ${this.type}, but its ${role} ${repr(value)} is of type ${typeName(value)}`, error);
  }

  private readChoices(choices: Value): Value[] {
    const read = itemsOf(choices).map((choice) => {
      const [label, value] = ["display_name", "value"].map((key) =>
        isMapping(choice) ? unlessRaised("KeyError", () => getItem(choice, key)) : undefined,
      );
      if (label === undefined || value === undefined)
        return this.refuse(`has the choice ${repr(choice)}; each must be a dict with 'display_name' and 'value'`);
      return { label: checkedText("display_name", label), value: this.typed("choice", value) };
    });
    if (read.length === 0) this.refuse("has an empty list of choices", "ParameterValueError");
    this.record.choices = read.map(({ label, value }) => ({ label, value: toJson(value) }));
    return read.map(({ value }) => value);
  }

  private readRange(minimum: Value | undefined, maximum: Value | undefined): [Value, Value] {
    if (minimum === undefined || maximum === undefined)
      return this.refuse(this.type === "str" ? "needs choices" : "needs both a minimum and a maximum, or choices");
    const range: [Value, Value] = [this.typed("minimum", minimum), this.typed("maximum", maximum)];
    if (isLess(range[1], range[0]))
      this.refuse(`has a maximum of ${repr(maximum)}, below its minimum of ${repr(minimum)}`);
    // JSON has no infinity, and an open end says the same.
    [this.record.minimum, this.record.maximum] = range
      .map(floatValue)
      .map((end) => (Number.isFinite(end) ? end : undefined));
    return range;
  }
}
