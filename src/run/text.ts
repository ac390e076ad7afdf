// A run's events and its result, as lines for a terminal.
import { describePlace } from "../lab/places.ts";
import { renderDiagnostic } from "../trace/text/diagnostics.ts";
import { describeCommand, formatDuration, formatValue } from "../trace/text/quantities.ts";
import { counted, printable, printableLine, type Style } from "../trace/text/style.ts";
import { driverCommandOf } from "./devices/driver-command.ts";
import type { Booking, Question, RunEvent, RunResult } from "./events.ts";

export function describeBooking(booking: Booking): string {
  const { device, params, move } = driverCommandOf(booking);
  const { duration, estimated } = booking.order;
  return `${describeCommand({ ...booking.order, device, params, move })}${estimated || duration === 0 ? "" : `, for ${formatDuration(duration)}`}`;
}

export function clockTime(seconds: number): string {
  const [whole, pad] = [Math.floor(seconds), (part: number) => String(Math.floor(part)).padStart(2, "0")];
  return `${Math.floor(whole / 3600)}:${pad((whole / 60) % 60)}:${pad(whole % 60)}`;
}

const PLANNED_BECAUSE = {
  start: "planned",
  decision: "planned again after a decision",
  drift: "planned again for the time that steps took",
  blocked: "planned again",
};

/** Undefined for what is not worth a line. */
export function describeEvent(event: RunEvent): string | undefined {
  switch (event.type) {
    case "sent":
      return `${event.key}  ${describeBooking(event)}`;
    case "done": {
      const value = event.reading?.value ?? undefined;
      if (value === undefined && !event.by) return undefined;
      const how = event.by === "skipping" ? "skipped" : event.by ? "done by hand" : "done";
      return `${event.key}  ${how}${value === undefined ? "" : `: ${formatValue(value).slice(0, 200)}`}`;
    }
    case "failed":
      return `${event.key}  failed: ${event.message}`;
    case "connected":
      return `${event.device} is connected (${[
        event.driver,
        ...Object.values(event.identity)
          .filter((part) => part !== event.driver)
          .map(formatValue),
      ].join(", ")})`;
    case "placed":
      return `${event.labware} starts on ${describePlace(event.place)}`;
    case "planned":
      return `${PLANNED_BECAUSE[event.reason]}: ${counted(event.steps, "step")}, ${formatDuration(Math.max(0, Math.round(event.end - event.time)))} left`;
    case "answered":
      return `${event.subject}  the operator answered ${event.answer.choice}`;
    case "safe":
      return event.fault
        ? `${event.device} could NOT be switched off (${event.fault}). See to it by hand`
        : `${event.device} is switched off`;
    case "paused":
      return "paused: the steps under way will finish, and no other will start";
    case "cancelling":
      return "cancelling: the steps under way will finish, and then the run ends";
    case "aborting":
    case "continued":
    case "resumed":
      return event.type;
    default:
      return undefined;
  }
}

/** With its line end, or "". */
export function renderEvent(event: RunEvent, style: Style): string {
  if (event.type === "diagnostic") return renderDiagnostic(event.diagnostic, style);
  const text = describeEvent(event);
  const isAlarming = event.type === "failed" || (event.type === "safe" && event.fault !== undefined);
  return text === undefined
    ? ""
    : `${style.dim(clockTime(event.time))}  ${isAlarming ? style.red(printable(text)) : printable(text)}\n`;
}

export const renderOutput = (text: string): string => text.split("\n").map(printableLine).join("\n");

export const choicesOf = ({ choices, value }: Question): string[] =>
  choices.map((choice) =>
    choice !== "done" || !value ? choice : value === "required" ? "done READING" : "done [READING]",
  );

export function renderResult(
  { id, status, message, done, seconds, planned, questions, diagnostics }: RunResult,
  style: Style,
): string {
  const paint =
    status === "completed" ? style.green : status === "running" || status === "paused" ? style.cyan : style.red;
  const time = `${formatDuration(seconds < 10 ? Math.round(seconds * 10) / 10 : Math.round(seconds))}${status === "completed" && planned ? ` (planned: ${formatDuration(Math.round(planned))})` : ""}`;
  // They were shown before the first step, and have long scrolled away.
  const warnings = diagnostics.filter(({ severity }) => severity === "warning").length;
  const warned = warnings > 0 ? `, with ${style.yellow(counted(warnings, "warning"))}` : "";
  return [
    ...questions.map(
      (question) =>
        `${style.yellow(printable(question.subject))}  ${printable(question.message)}\n  Answers: ${choicesOf(question).join(", ")}\n`,
    ),
    `Run ${id} ${paint(status)}: ${counted(done, "step")} done in ${time}${warned}${message ? `; ${printable(message)}` : ""}\n`,
  ].join("");
}
