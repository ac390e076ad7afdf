// Which screen is shown: the start, a project, a run, the labware creator, or the request for a token.

import { useEffect, useErrorBoundary, useRef, useState } from "preact/hooks";
import { messageOf } from "../common/errors.ts";
import type { Protocol } from "../server/api.ts";
import {
  DRAFT_ADDRESS,
  isCreatorInAddress,
  linkTo,
  runInAddress,
  takeTokenFromAddress,
  traceInAddress,
} from "./address.ts";
import * as client from "./client.ts";
import { Creator } from "./creator/creator.tsx";
import { Home } from "./home/home.tsx";
import { TokenForm } from "./home/token-form.tsx";
import { Button } from "./parts/button.tsx";
import { DropTarget } from "./parts/drop-target.tsx";
import { Alert, Waiting } from "./parts/messages.tsx";
import { type LocalFiles, readFiles } from "./project/local-files.ts";
import { type Project, projectOf } from "./project/project.ts";
import { RunScreen } from "./runs/run-screen.tsx";
import { Workbench } from "./workbench/workbench.tsx";

interface Opened {
  readonly project: Project;
  readonly run?: client.DryRun;
}

async function reopen(id: string): Promise<Opened> {
  const [protocol, trace] = await Promise.all([client.fetchProtocol(id), client.fetchTrace(id)]).catch((error) => {
    const isUnknown = error instanceof client.Refusal && ["not-found", "bad-request"].includes(error.code);
    throw isUnknown ? new Error("This link leads to no trace. It may be incomplete, or the trace was deleted.") : error;
  });
  const project = projectOf(protocol);
  return { project, run: { project, trace, id } };
}

export function App() {
  const [opened, setOpened] = useState<Opened & { key: number }>();
  const [isOpening, setIsOpening] = useState(traceInAddress() !== undefined);
  const [isCreating, setIsCreating] = useState(isCreatorInAddress());
  const [run, setRun] = useState(runInAddress());
  const [isLocked, setIsLocked] = useState(false);
  const [failure, setFailure] = useState<string>();
  const now = useRef({ attempt: 0, hasEdits: false, address: linkTo(undefined) }).current;
  useErrorBoundary((error) => setFailure(`The page met a fault of its own: ${messageOf(error)}`));

  const mayLeave = (): boolean => !now.hasEdits || confirm("Your edits are not saved. Leave them behind?");

  /** Of two attempts that overlap, the later one wins. */
  async function open(load: () => Promise<Opened | undefined>): Promise<void> {
    const key = ++now.attempt;
    setIsOpening(true);
    setFailure(undefined);
    try {
      const next = await load();
      if (key !== now.attempt) return;
      if (next && !next.run) history.pushState(null, "", DRAFT_ADDRESS);
      now.hasEdits = false;
      setOpened(next && { ...next, key });
    } catch (error) {
      if (key !== now.attempt) return;
      if (!(error instanceof client.Refusal && error.code === "unauthorized")) setFailure(messageOf(error));
    }
    setIsOpening(false);
  }

  function followAddress(): void {
    const id = traceInAddress();
    setIsCreating(isCreatorInAddress());
    setRun(runInAddress());
    open(async () => (id ? reopen(id) : undefined));
  }

  function openProtocol(load: () => Promise<Protocol>): void {
    if (mayLeave()) open(async () => ({ project: projectOf(await load()) }));
  }

  const openFiles = (files: LocalFiles): void =>
    openProtocol(async () => client.unpack(await readFiles(files, (await client.fetchServerInfo()).upload)));

  function showState(id: string | undefined, hasEdits: boolean): void {
    Object.assign(now, { hasEdits, address: id ? linkTo(id) : DRAFT_ADDRESS });
    history.replaceState(null, "", now.address);
  }

  useEffect(() => {
    addEventListener(client.LOCKED_OUT, () => setIsLocked(true));
    addEventListener("beforeunload", (event) => now.hasEdits && event.preventDefault());
    addEventListener("hashchange", () => {
      if (takeTokenFromAddress()) setIsLocked(false);
      if (mayLeave()) followAddress();
      else history.pushState(null, "", now.address);
    });
    followAddress();
  }, []);

  // An open project stays under the form, so that a server restarted with a new token costs no edits.
  const unlock = (): void => {
    setIsLocked(false);
    if (!opened) followAddress();
  };

  return (
    <>
      {opened && (
        <Workbench
          key={opened.key}
          initial={opened.project}
          reopened={opened.run}
          onOpen={openFiles}
          onState={showState}
          onFailure={setFailure}
        />
      )}
      {!opened && !isLocked && isCreating && <Creator />}
      {!opened && !isLocked && !isCreating && run && <RunScreen id={run} onFailure={setFailure} />}
      {!opened && !isLocked && !isCreating && !run && (
        <Home onOpen={openFiles} onSample={(name) => openProtocol(() => client.fetchSample(name))} />
      )}
      {isLocked ? <TokenForm onAccepted={unlock} /> : <DropTarget onDrop={openFiles} />}
      {isOpening && (
        <div class="opening">
          <Waiting>Opening…</Waiting>
        </div>
      )}
      {failure && (
        <div class="toast">
          <Alert message={failure}>
            <Button look="quiet" icon="close" title="Dismiss" onClick={() => setFailure(undefined)} />
          </Alert>
        </div>
      )}
    </>
  );
}
