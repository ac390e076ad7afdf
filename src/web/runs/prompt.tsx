// One question for the operator.

import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../common/errors.ts";
import type { Json } from "../../common/json.ts";
import type { Choice } from "../../run/events.ts";
import { parseReading } from "../../run/typed-answer.ts";
import type { OpenQuestion } from "../../server/runs/api.ts";
import { printable } from "../../trace/text/style.ts";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icon.tsx";
import { Alert } from "../parts/messages.tsx";
import { answerRun } from "./client.ts";
import { ABORT_WARNING } from "./controls.tsx";

const TITLES: Record<OpenQuestion["kind"], string> = {
  failure: "A step failed",
  unknown: "Did this step happen?",
  task: "A step for you",
  reading: "A reading is needed",
  safe: "A device was switched off",
  blocked: "Labware is in the way",
  warning: "The protocol may not do what is meant",
};

const LABELS: Record<Choice, string> = {
  retry: "Send it again",
  skip: "Skip it",
  done: "It is done",
  continue: "Go on",
  abort: "Abort the run",
};

/** What the protocol will get, said before it is sent, since `0,5` and `007` are easily taken for something else. */
function readingIn(text: string): { value?: Json; note: string; isWrong?: true } {
  if (text.trim() === "") return { note: "" };
  try {
    const value = parseReading(text);
    const kind = typeof value === "number" ? "the number " : typeof value === "string" ? "the text " : "";
    return { value, note: `Taken as ${kind}${JSON.stringify(value)}` };
  } catch (error) {
    return { note: messageOf(error), isWrong: true };
  }
}

interface Props {
  run: string;
  question: OpenQuestion;
  onAnswered: () => void;
}

export function Prompt({ run, question: { subject, kind, message, choices, value, asked }, onAnswered }: Props) {
  const [id, form] = [useId(), useRef<HTMLFormElement>(null)];
  // It does not take the focus, since a key that was meant for something else would then answer it.
  useLayoutEffect(() => {
    form.current?.scrollIntoView({ block: "nearest" });
  }, []);
  const [text, setText] = useState("");
  const [isSent, setIsSent] = useState(false);
  const [failure, setFailure] = useState<string>();
  const reading = readingIn(text);
  const lacksReading = reading.isWrong || (value === "required" && reading.value === undefined);

  function answer(choice: Choice): void {
    if (choice === "abort" && !confirm(ABORT_WARNING)) return;
    setIsSent(true);
    setFailure(undefined);
    answerRun(run, { subject, asked, choice, value: choice === "done" ? reading.value : undefined }).then(
      onAnswered,
      (error) => {
        setIsSent(false);
        setFailure(messageOf(error));
      },
    );
  }

  function submit(event: Event): void {
    event.preventDefault();
    if (reading.value !== undefined && !isSent) answer("done");
  }

  return (
    <form ref={form} class="prompt" aria-labelledby={`${id}-title`} onSubmit={submit}>
      <div role="alert">
        <h2 id={`${id}-title`}>
          <Icon name="warning" />
          {TITLES[kind]} <span class="muted">{printable(subject)}</span>
        </h2>
        <p>{printable(message)}</p>
      </div>
      {value && choices.includes("done") && (
        <div class="reading">
          <label for={id}>{value === "required" ? "Reading" : "Reading, if it gave one"}</label>
          <input
            id={id}
            autocomplete="off"
            required={value === "required"}
            aria-invalid={reading.isWrong}
            aria-describedby={`${id}-note`}
            value={text}
            onInput={(event) => setText(event.currentTarget.value)}
          />
          <span id={`${id}-note`} class={reading.isWrong ? "wrong" : "muted"}>
            {reading.note}
          </span>
        </div>
      )}
      {/* The second click of a double click could land on the next question. */}
      <div class="choices" onClickCapture={(event) => event.detail > 1 && event.stopPropagation()}>
        {choices.map((choice) => (
          <Button
            key={choice}
            look={choice === "abort" ? "danger" : choices.length === 2 ? "primary" : "plain"}
            disabled={isSent || (choice === "done" && lacksReading)}
            onClick={() => answer(choice)}
          >
            {LABELS[choice]}
          </Button>
        ))}
      </div>
      {failure && <Alert message={failure} />}
    </form>
  );
}
