// The lines at the foot of the terminal: each device, the time left, and the question or the keys.
import type { RunProgress, TimelineStep } from "../../run/events.ts";
import { choicesOf, clockTime } from "../../run/text.ts";
import { formatDuration } from "../../trace/text/quantities.ts";
import { printable, type Style, widthOf } from "../../trace/text/style.ts";

const roughly = (seconds: number): string => formatDuration(Math.ceil(Math.max(0, seconds)));

function clipped(text: string, width: number): string {
  const characters = [...printable(text)].slice(0, width);
  while (widthOf(characters.join("")) > width) characters.pop();
  return characters.join("");
}

function doing(running: readonly TimelineStep[], time: number, asked: ReadonlySet<string>): string {
  const [first] = running.toSorted((a, b) => a.end - b.end);
  if (!first) return "idle";
  const more = running.length > 1 ? `, and ${running.length - 1} more` : "";
  const state = asked.has(first.key) ? "waiting for your answer" : `${roughly(first.end - time)} left`;
  return `${[first.action, ...first.labware].join(" ")}, ${state}${more}`;
}

/** No line is as wide as the terminal, so each takes one row. */
export function boardLines(
  { status, time, done, total, timeLeft, devices, questions }: RunProgress,
  style: Style,
  columns: number,
  rows: number,
): string[] {
  const [width, nameWidth] = [columns - 1, Math.max(0, ...devices.map(({ name }) => widthOf(printable(name))))];
  const shown =
    devices.length < rows - 5
      ? devices
      : devices.filter(({ running }) => running.length > 0).slice(0, Math.max(0, rows - 5));
  const asked = new Set(questions.map(({ subject }) => subject));
  const hint =
    questions.length > 0
      ? `${questions[0].subject}: ${choicesOf(questions[0]).join(", ")}?`
      : `Type ${status === "paused" ? "continue" : "pause"}, cancel or abort. Ctrl-C switches off and stops.`;
  return [
    "",
    ...shown.map(({ name, running }) => {
      const line = clipped(`  ${name.padEnd(nameWidth)}  ${doing(running, time, asked)}`, width);
      return running.length > 0 ? line : style.dim(line);
    }),
    style.bold(
      clipped(`${clockTime(time)}  ${status}: ${done} of ${total} steps done, about ${roughly(timeLeft)} left`, width),
    ),
    (questions.length > 0 ? style.yellow : style.dim)(clipped(hint, width)),
  ];
}
