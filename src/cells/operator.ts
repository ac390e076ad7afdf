// A run's events and questions, for a person at the shell or a notebook.
import { faultInAnswer } from "../run/desk.ts";
import type { RunEvent } from "../run/events.ts";
import { choicesOf, renderEvent } from "../run/text.ts";
import { parseAnswer } from "../run/typed-answer.ts";
import { printable, type Style } from "../trace/text/style.ts";
import type { CellOptions } from "./cell.ts";

/** Each cell is planned anew, which is not worth a line. */
export const eventText = (event: RunEvent, style: Style): string =>
  event.type === "planned" ? "" : renderEvent(event, style);

/** Asks until the answer fits, if it `mayAskAgain`. Otherwise a line that is no answer counts as none. */
export const askingBy =
  (input: NonNullable<CellOptions["onInput"]>, mayAskAgain: boolean): NonNullable<CellOptions["onQuestion"]> =>
  async (question, signal) => {
    let preamble = `${question.subject}  ${question.message}`;
    do {
      const line = await input(`${printable(preamble)}\nAnswer ${choicesOf(question).join(", ")}: `, signal);
      if (line === undefined) break;
      try {
        const answer = parseAnswer(line);
        const fault = faultInAnswer(question, answer);
        if (fault === undefined) return answer;
        preamble = fault;
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        preamble = error.message;
      }
    } while (mayAskAgain);
    return undefined;
  };
