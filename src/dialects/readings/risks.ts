// Calculations that fail for some ordinary numbers, as a division does for zero. Nothing after one may run ahead of its readings.
import { floatValue, protocolFrame, thread, type Value } from "../../python/core/index.ts";
import { deferred } from "../deferred.ts";
import { Quantity } from "../quantity.ts";
import { run } from "../run.ts";
import { valueIfGiven } from "./assumptions.ts";
import { hasArrived } from "./live.ts";
import { commandsBehind, type Derived, Reading } from "./reading.ts";

export const RISKY = "may raise an exception for some readings";

/** NaN for what is no number, or not known yet. */
function numberIn(value: Value): number {
  const amount = value instanceof Quantity ? value.amount : value;
  return (amount instanceof Reading ? undefined : floatValue(amount)) ?? Number.NaN;
}

/** `name` is an operator's symbol or a function's name without its module, and one of `operands` is a reading. */
export function isRisky(name: string, operands: readonly Value[]): boolean {
  const [first, second, third] = [0, 1, 2].map((at) => (at < operands.length ? numberIn(operands[at]) : Number.NaN));
  if (/^(\/\/?|%|divmod(\(\))?|fmod|remainder)$/.test(name)) return !second && typeof operands[0] !== "string";
  if (/^(\*\*|pow)$/.test(name))
    return operands.length > 2 || !(first > 0 || (Number.isInteger(second) && second >= 0));
  if (/^(<<|>>)$/.test(name)) return !(second >= 0);
  if (name === "range") return operands.length === 3 && !third;
  return /^(i?sqrt|log(1p|2|10)?|a(sin|cos|cosh|tanh)|l?gamma|factorial|comb|perm|\w+ic_mean|r?index)$/.test(name);
}

/** Makes all later commands wait for the calculation, and makes it at once where its readings can be had. */
export function withRisk(calculation: Derived): Derived {
  const frame = protocolFrame();
  if (frame && frame === thread.frame && deferred.foresight().isGuardedIn(frame)) return calculation;
  const open = commandsBehind(calculation).filter((command) => !hasArrived(command));
  const { file, line } = run.location();
  run.lab.holds.holdEverything(open);
  calculation.risk = `${file}:${line} ${RISKY}`;
  // The search's readings are guesses, and must not be the cause of a fault.
  if (!run.readings) valueIfGiven(calculation);
  return calculation;
}
