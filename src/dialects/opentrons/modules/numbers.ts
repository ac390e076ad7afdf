import { builtinsModule, callMethod, PyFloat, repr, type Value } from "../../../python/core/index.ts";
import { numberOf } from "../arguments.ts";

export const rounded = (value: Value, ...digits: number[]): Value =>
  callMethod(builtinsModule, "round", [value, ...digits]);

/** As the run log writes a temperature. */
export const celsiusText = (value: Value, digits: number): string =>
  repr(rounded(new PyFloat(numberOf(value, "a temperature")), digits));
