// The last word before instruments move: which lab, and which of its devices are real.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Diagnostic } from "../../common/diagnostic.ts";
import { messageOf } from "../../common/errors.ts";
import type { LabInfo } from "../../server/runs/api.ts";
import { printable } from "../../trace/text/style.ts";
import { fetchServerInfo, Refusal } from "../client.ts";
import { Button } from "../parts/button.tsx";
import { Icon } from "../parts/icon.tsx";
import { Alert, Waiting } from "../parts/messages.tsx";
import { useAnswer } from "../parts/use-answer.ts";
import { baseName } from "../project/project.ts";
import { fetchLab } from "./client.ts";
import { Faults } from "./records.tsx";
import { RunTokenForm } from "./run-token-form.tsx";

const GROUPS = [
  ["instrument", "Real instruments"],
  ["operator", "Worked by a person"],
  ["simulator", "Simulated"],
  ["none", "No driver"],
] as const;

const hasReal = ({ devices }: LabInfo): boolean =>
  devices.some(({ worked }) => worked === "instrument" || worked === "operator");

const Lab = ({ lab }: { lab: LabInfo }) => (
  <>
    <p class={`stakes ${hasReal(lab) ? "real" : ""}`}>
      <Icon name={hasReal(lab) ? "warning" : "check"} />
      {hasReal(lab)
        ? "This lab is real. Check that the labware is in place and that nobody is in reach of an instrument."
        : "This lab is simulated. Nothing real will move."}
    </p>
    <dl>
      <dt>Lab</dt>
      <dd>
        {lab.description && <strong>{lab.description} </strong>}
        <span class="muted">{lab.file}</span>
      </dd>
      {GROUPS.flatMap(([group, title]) => {
        const names = lab.devices.filter(({ worked }) => worked === group).map(({ name }) => name);
        return names.length === 0 ? [] : [<dt key={group}>{title}</dt>, <dd key={title}>{names.join(", ")}</dd>];
      })}
    </dl>
  </>
);

interface Props {
  verb: string;
  file: string;
  children: ComponentChildren;
  onConfirm: () => Promise<void>;
  onClose: () => void;
}

export function LabDialog({ verb, file, children, onConfirm, onClose }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const [unlocks, setUnlocks] = useState(0);
  const { value: lab, failure } = useAnswer(
    async () => ((await fetchServerInfo()).runs === "locked" ? ("locked" as const) : fetchLab()),
    [unlocks],
  );
  const [isSent, setIsSent] = useState(false);
  const [refusal, setRefusal] = useState<{ message: string; diagnostics: Diagnostic[] }>();

  function go(): void {
    setIsSent(true);
    setRefusal(undefined);
    onConfirm().catch((error) => {
      setIsSent(false);
      // Without an answer there is no knowing, and trying again blindly could run it twice.
      const isRefused = error instanceof Refusal && error.code !== "offline" && error.code !== "internal";
      const diagnostics = isRefused ? error.diagnostics : [];
      const cause = diagnostics.length > 0 ? "" : messageOf(error);
      const message = isRefused
        ? `Nothing was sent${cause && `: ${cause}`}`
        : `${cause} See the list of runs before you try again.`;
      setRefusal({ message: printable(message), diagnostics });
    });
  }

  return (
    <dialog
      ref={dialog}
      class="lab-dialog"
      aria-labelledby="lab-dialog-title"
      onCancel={(event) => isSent && event.preventDefault()}
      onClose={onClose}
    >
      <h2 id="lab-dialog-title">
        {verb} {printable(baseName(file))}?
      </h2>
      {failure && <Alert message={failure} />}
      {lab === "locked" && <RunTokenForm onAccepted={() => setUnlocks(unlocks + 1)} />}
      {!lab && !failure && <Waiting>Reading the lab…</Waiting>}
      {typeof lab === "object" && (
        <>
          <Lab lab={lab} />
          <p class="muted">{children}</p>
        </>
      )}
      {refusal && <Alert message={refusal.message} />}
      {refusal && refusal.diagnostics.length > 0 && <Faults diagnostics={refusal.diagnostics} />}
      <div class="choices">
        <Button disabled={isSent} onClick={onClose}>
          Not now
        </Button>
        {typeof lab === "object" && (
          <Button look="primary" icon="play" disabled={isSent} onClick={go}>
            {isSent ? "Checking…" : `${verb} on ${hasReal(lab) ? "the real lab" : "simulators"}`}
          </Button>
        )}
      </div>
    </dialog>
  );
}
