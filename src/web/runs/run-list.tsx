import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../common/errors.ts";
import type { RunPage } from "../../server/runs/api.ts";
import { printable } from "../../trace/text/style.ts";
import { linkToRun } from "../address.ts";
import { fetchServerInfo } from "../client.ts";
import { Button } from "../parts/button.tsx";
import { Alert, Waiting } from "../parts/messages.tsx";
import { Moment } from "../parts/moment.tsx";
import { useAnswer } from "../parts/use-answer.ts";
import { baseName } from "../project/project.ts";
import { fetchRuns } from "./client.ts";
import { RunTokenForm } from "./run-token-form.tsx";
import { Status } from "./status.tsx";

const ASK_EVERY_MS = 3000;

function List() {
  const [list, setList] = useState<RunPage>();
  const [failure, setFailure] = useState<string>();
  const fail = (error: unknown): void => setFailure(messageOf(error));

  function takeNewest(page: RunPage): void {
    const ids = new Set(page.runs.map(({ id }) => id));
    setFailure(undefined);
    setList((shown) => {
      const older = shown?.runs.filter(({ id }) => !ids.has(id)) ?? [];
      return shown && older.length > 0 ? { runs: [...page.runs, ...older], next: shown.next } : page;
    });
  }
  useEffect(() => {
    const ask = () => fetchRuns().then(takeNewest, fail);
    const timer = setInterval(ask, ASK_EVERY_MS);
    void ask();
    return () => clearInterval(timer);
  }, []);

  if (!list) return failure ? <Alert message={failure} /> : <Waiting>Loading runs…</Waiting>;
  if (list.runs.length === 0) return <p class="nothing-yet">None yet. Open a protocol, and press Run.</p>;
  const showMore = (after: string) =>
    fetchRuns(after).then(({ runs, next }) => setList({ runs: [...list.runs, ...runs], next }), fail);
  const { next } = list;
  return (
    <>
      {failure && <Alert message={failure} />}
      <ul class="earlier runs">
        {list.runs.map(({ id, file, status, created }) => (
          <li key={id}>
            <a href={linkToRun(id)}>
              <strong>{printable(baseName(file))}</strong>
              <Status status={status} />
              <span class="muted">{id}</span>
              <Moment date={created} />
            </a>
          </li>
        ))}
      </ul>
      {next && <Button onClick={() => showMore(next)}>Show more</Button>}
    </>
  );
}

/** Nothing, on a server that has no lab. */
export function RunList() {
  const [unlocks, setUnlocks] = useState(0);
  const access = useAnswer(fetchServerInfo, [unlocks]).value?.runs ?? "no-lab";
  if (access === "no-lab") return null;
  return (
    <>
      <h2>Runs</h2>
      {access === "locked" ? <RunTokenForm onAccepted={() => setUnlocks(unlocks + 1)} /> : <List />}
    </>
  );
}
