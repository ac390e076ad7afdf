import { builtinsModule, call, callMethod, floatType, PyFloat, repr, type Value } from "../../../python/core/index.ts";
import { numberOf, resolved } from "../arguments.ts";

export const rounded = (value: Value, ...digits: number[]): Value =>
  callMethod(builtinsModule, "round", [value, ...digits]);

/** The robot also takes a temperature as text, which is how a CSV file gives it. */
export const temperatureOf = (given: Value): Value =>
  typeof given === "string" ? call(floatType, [given]) : resolved(given);

/** As the run log writes a temperature. */
export const celsiusText = (value: Value, digits: number): string =>
  repr(rounded(new PyFloat(numberOf(value, "a temperature")), digits));
