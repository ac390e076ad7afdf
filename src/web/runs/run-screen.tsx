// One run, as it goes on or as it ended.

import { useLayoutEffect, useState } from "preact/hooks";
import { messageOf } from "../../common/errors.ts";
import { isGoing } from "../../run/events.ts";
import { clockTime } from "../../run/text.ts";
import type { RunState } from "../../server/runs/api.ts";
import { formatDuration } from "../../trace/text/quantities.ts";
import { printable } from "../../trace/text/style.ts";
import { linkTo } from "../address.ts";
import { Header } from "../parts/header.tsx";
import { Menu } from "../parts/menu.tsx";
import { Alert, Empty, Waiting } from "../parts/messages.tsx";
import { Moment } from "../parts/moment.tsx";
import { saveFile } from "../project/local-files.ts";
import { baseName } from "../project/project.ts";
import { withCommas } from "../results/view.ts";
import { fetchExport } from "./client.ts";
import { Controls } from "./controls.tsx";
import { LiveTimeline } from "./live-timeline.tsx";
import { Prompt } from "./prompt.tsx";
import { Records } from "./records.tsx";
import { RunTokenForm } from "./run-token-form.tsx";
import { Status } from "./status.tsx";
import { useRun } from "./use-run.ts";

const EXPORTS = [
  ["csv", "Steps and readings as CSV"],
  ["json", "The whole run as JSON"],
];

function noteOn({ status, isCancelling, message }: RunState): string | undefined {
  if (isCancelling) return "The steps under way will finish, and then the run ends.";
  if (status === "paused") return "The steps under way will finish, and no other will start.";
  if (status === "interrupted" && !message) return "Its process ended without warning, so nothing was switched off.";
  return message && `It stopped because ${status === "failed" ? "of this: " : ""}${printable(message)}.`;
}

function Progress({ state }: { state: RunState }) {
  const { status, done, total, time, timeLeft, isCancelling } = state;
  return (
    <div class="progress">
      <progress aria-label="Steps done" value={done} max={Math.max(1, total)} />
      <span>
        <strong>{withCommas(done)}</strong> of {withCommas(total)} steps
      </span>
      <span>
        <strong>{clockTime(time)}</strong> gone
      </span>
      {isGoing(status) && (
        <span>
          <strong>{formatDuration(Math.round(timeLeft))}</strong> left
          {status === "paused" && !isCancelling && " once continued"}
        </span>
      )}
    </div>
  );
}

interface Props {
  id: string;
  onFailure: (message: string) => void;
}

function Followed({ id, onFailure, onUnlock }: Props & { onUnlock: () => void }) {
  const view = useRun(id);
  const { state, trouble, logbook, refresh } = view;
  const name = printable(baseName(state?.file ?? id));
  const title = `${state?.questions.length ? "Answer needed · " : ""}${name}${state ? ` ${state.status}` : ""} · lpdl`;
  useLayoutEffect(() => {
    document.title = title;
    return () => {
      document.title = "lpdl";
    };
  }, [title]);

  if (trouble?.code === "forbidden") return <RunTokenForm onAccepted={onUnlock} />;
  if (!state && !trouble) return <Waiting>Opening the run…</Waiting>;
  if (!state)
    return (
      <Empty title="This run cannot be shown">
        <p role="alert">{trouble?.message}</p>
      </Empty>
    );
  const note = noteOn(state);
  return (
    <>
      {trouble && <Alert message={`What you see may be out of date; trying again. ${trouble.message}`} />}
      <div class="heading">
        <div>
          <h1>{name}</h1>
          <span role="status">
            <Status status={state.isCancelling ? "cancelling" : state.status} />
          </span>
          {state.isSimulated && <span class="verdict over">Simulated</span>}
          <p class="muted">
            {id} on {printable(baseName(state.lab))}, started <Moment date={state.created} />
          </p>
        </div>
        <Controls state={state} onChange={refresh} onFailure={(error) => onFailure(messageOf(error))} />
      </div>
      {note && <p class="note">{note}</p>}
      {[...logbook.unsafe].map(([device, fault]) => (
        <Alert key={device} message={printable(`${device} could not be switched off (${fault}). See to it by hand.`)} />
      ))}
      {state.questions.map((question) => (
        <Prompt key={question.asked} run={id} question={question} onAnswered={refresh} />
      ))}
      <Progress state={state} />
      <LiveTimeline view={view} state={state} />
      <Records logbook={logbook} />
    </>
  );
}

export function RunScreen({ id, onFailure }: Props) {
  const [unlocks, setUnlocks] = useState(0);
  const download = (format: string) =>
    fetchExport(id, format).then(
      (content) => saveFile(`run-${id}.${format}`, content),
      (error) => onFailure(messageOf(error)),
    );
  const items = EXPORTS.map(([format, label]) => ({ label, onChoose: () => download(format) }));
  const actions = (
    <>
      <a class="button plain" href={linkTo(undefined)}>
        All runs
      </a>
      <Menu label="Download" icon="download" items={items} />
    </>
  );
  return (
    <>
      <Header actions={actions} />
      <main class="run">
        <Followed key={`${id} ${unlocks}`} id={id} onFailure={onFailure} onUnlock={() => setUnlocks(unlocks + 1)} />
      </main>
    </>
  );
}
