import type { ComponentChildren } from "preact";
import type { Command, Decision } from "../../lab/records.ts";
import { formatDuration, formatParams } from "../../trace/text/quantities.ts";
import { printable } from "../../trace/text/style.ts";
import { describeDecision, describeOtherSide } from "../../trace/text/trace.ts";
import { Button } from "../parts/button.tsx";
import { lineOf, type ViewProps } from "./view.ts";

const MOST_LINKS = 30;

const Details = ({
  title,
  onClose,
  children,
}: {
  title: ComponentChildren;
  onClose: () => void;
  children: ComponentChildren;
}) => (
  <section class="details" aria-label="Details">
    <div class="bar">
      <h3>{title}</h3>
      <Button look="quiet" icon="close" title="Close the details" onClick={onClose} />
    </div>
    {children}
  </section>
);

export function DecisionDetails({ decision, run, onSelect }: ViewProps & { decision: Decision }) {
  const lines = [describeDecision(decision), ...describeOtherSide(decision, (at) => lineOf(at, run.trace))];
  return (
    <Details title={`Decision on ${printable(decision.expression)}`} onClose={() => onSelect(undefined)}>
      <pre>{lines.map(printable).join("\n")}</pre>
    </Details>
  );
}

/** All of one step, where its row may have been cut short. */
export function StepDetails({ step, timing, run, onSelect }: ViewProps & { step: Command; timing: string[] }) {
  const { id, action, device, labware, duration, estimated, after } = step;
  const facts = [
    ["Labware", labware.join(", ")],
    ["Parameters", formatParams(step)],
    ["Duration", `${formatDuration(duration)}${estimated ? ", an estimate" : ""}`],
    ["Starts", timing.join(", ")],
  ].filter(([, text]) => text);
  return (
    <Details
      onClose={() => onSelect(undefined)}
      title={
        <>
          <span class="muted">#{id}</span> {printable(action)} <span class="muted">on</span> {printable(device)}
        </>
      }
    >
      <dl>
        {facts.map(([term, text]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{printable(text)}</dd>
          </div>
        ))}
        {after.length > 0 && (
          <div>
            <dt>Waits for</dt>
            <dd>
              {after.slice(0, MOST_LINKS).map((command) => {
                const { at, action: name } = run.trace.commands[command - 1];
                return (
                  <button key={command} type="button" class="link" onClick={() => onSelect({ at, command })}>
                    #{command} {printable(name)}
                  </button>
                );
              })}
              {after.length > MOST_LINKS && `and ${after.length - MOST_LINKS} more`}
            </dd>
          </div>
        )}
      </dl>
    </Details>
  );
}
