// Runtime parameters: what `add_parameters` is given, and what `protocol.params` then holds.
import { Halt } from "../../../common/limits.ts";
import type { RuntimeParameter } from "../../../common/runtime-parameter.ts";
import {
  call,
  defineMethods,
  findAttribute,
  isCallable,
  None,
  PyDict,
  PyFloat,
  PyFunction,
  PyObject,
  plainSetAttribute,
  pyError,
  repr,
  str,
  typeError,
  type Value,
} from "../../../python/core/index.ts";
import type { Parameters } from "../../parameters.ts";
import { run } from "../../run.ts";
import { apiType } from "../define-api.ts";
import { refusal } from "../errors.ts";
import { CsvFile } from "./csv-file.ts";
import { describe, Scalar, type ScalarArguments, type ScalarType } from "./declaration.ts";

class Values extends PyObject {
  readonly all = new PyDict();
}

const parametersType = apiType("Parameters", Values);

defineMethods<Values>(parametersType, {
  "get_all()": (self) => self.all,
  "__setattr__(name, value, /)": (self, name, value) => {
    if (self.all.get(name) !== undefined)
      throw pyError("AttributeError", `the parameter ${str(name)} cannot be changed; copy it to a variable`);
    plainSetAttribute(self, str(name), value);
    return None;
  },
});

class ParameterContext extends PyObject {
  /** A CSV file has nothing to check. */
  readonly declared = new Map<RuntimeParameter, Scalar | undefined>();

  constructor(readonly checkCsvIsAvailable: () => void) {
    super();
  }

  add(record: RuntimeParameter, scalar?: Scalar): Value {
    if (record.name === "_values" || findAttribute(new Values(), record.name) !== undefined)
      throw refusal(
        "ParameterNameError",
        `${repr(record.name)} cannot be a variable_name: protocol.params has an attribute of that name`,
      );
    this.declared.set(record, scalar);
    run.runtimeParameters.push(record);
    return None;
  }

  addScalar(type: ScalarType, declared: ScalarArguments): Value {
    const scalar = new Scalar(type, declared);
    return this.add(scalar.record, scalar);
  }
}

const parameterContextType = apiType("ParameterContext", ParameterContext);

const NUMBER_SIGNATURE = "(display_name, variable_name, default, minimum?, maximum?, choices?, description?, unit?)";

const addingNumber =
  (type: ScalarType) =>
  (self: ParameterContext, ...[label, name, usual, minimum, maximum, choices, description, unit]: Value[]): Value =>
    self.addScalar(type, { label, name, usual, minimum, maximum, choices, description, unit });

defineMethods<ParameterContext>(parameterContextType, {
  [`add_int${NUMBER_SIGNATURE}`]: addingNumber("int"),
  [`add_float${NUMBER_SIGNATURE}`]: addingNumber("float"),
  "add_bool(display_name, variable_name, default, description?)": (self, label, name, usual, description) =>
    self.addScalar("bool", { label, name, usual, description }),
  "add_str(display_name, variable_name, default, choices?, description?)": (
    self,
    ...[label, name, usual, choices, description]
  ) => self.addScalar("str", { label, name, usual, choices, description }),
  "add_csv_file(display_name, variable_name, description?)": (self, label, name, description) => {
    self.checkCsvIsAvailable();
    const rival = run.runtimeParameters.find(({ type }) => type === "csv");
    if (rival)
      throw refusal(
        "IncompatibleParameterError",
        `a protocol can have only one CSV parameter, and it has ${rival.name} (line ${rival.at.line})`,
      );
    return self.add(describe("csv", { label, name, description }));
  },
});

function chosenValue(scalar: Scalar, given: Parameters): Value {
  const { name, type, at } = scalar.record;
  const taken = given.take(name, type === "int" ? Number(scalar.record.default) : scalar.usual);
  if (taken === undefined) return scalar.usual;
  const isWhole = type === "int" && taken instanceof PyFloat && Number.isSafeInteger(taken.value);
  const value = isWhole ? taken.value + 0 : taken;
  const wanted = scalar.objectionTo(value);
  if (wanted) throw new Halt("usage", `--param ${name}=${str(value)}: ${name} must be ${wanted}`, { at });
  return value;
}

function chosenFile({ name, at }: RuntimeParameter, given: Parameters): Value {
  const path = given.take(name, undefined, "str");
  return new CsvFile(name, path === undefined ? undefined : str(path), at);
}

/** Calls the protocol's `add_parameters`, if it has one, and gives the value of `protocol.params`. */
export function collectParameters(
  addParameters: Value | undefined,
  given: Parameters,
  checkCsvIsAvailable: () => void,
): Value {
  const values = new Values();
  if (addParameters === undefined || addParameters === None) return values;
  if (
    !isCallable(addParameters) ||
    (addParameters instanceof PyFunction && addParameters.code.parameterNames.length !== 1)
  )
    throw typeError("add_parameters must be a function with one argument, as in def add_parameters(parameters)");
  const context = new ParameterContext(checkCsvIsAvailable);
  call(addParameters, [context]);
  for (const [record, scalar] of context.declared) {
    const value = scalar ? chosenValue(scalar, given) : chosenFile(record, given);
    values.all.set(record.name, value);
    plainSetAttribute(values, record.name, value);
  }
  return values;
}
