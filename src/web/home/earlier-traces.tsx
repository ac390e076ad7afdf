import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../../common/errors.ts";
import type { TracePage, TraceSummary } from "../../server/api.ts";
import { counted } from "../../trace/text/style.ts";
import { linkTo } from "../address.ts";
import { deleteTrace, fetchTraces } from "../client.ts";
import { Button } from "../parts/button.tsx";
import { Alert, Waiting } from "../parts/messages.tsx";
import { Moment } from "../parts/moment.tsx";
import { Verdict } from "../parts/verdict.tsx";
import { baseName } from "../project/project.ts";

export function EarlierTraces() {
  const [list, setList] = useState<TracePage>();
  const [failure, setFailure] = useState<string>();
  const fail = (error: unknown): void => setFailure(messageOf(error));

  function loadMore(): void {
    const earlier = list?.traces ?? [];
    fetchTraces(list?.next ?? undefined).then(
      ({ traces, next }) => setList({ traces: [...earlier, ...traces], next }),
      fail,
    );
  }
  useEffect(loadMore, []);

  function remove({ id, file }: TraceSummary): void {
    if (!confirm(`Delete this trace of ${file}? Its link will stop working.`)) return;
    const drop = (page?: TracePage) => page && { ...page, traces: page.traces.filter((other) => other.id !== id) };
    deleteTrace(id).then(() => setList(drop), fail);
  }

  if (!list) return failure ? <Alert message={failure} /> : <Waiting>Loading traces…</Waiting>;
  const hasMore = list.next !== null;
  if (list.traces.length === 0 && !hasMore)
    return <p class="nothing-yet">None yet. Each protocol that you open is kept here, with a link to its trace.</p>;
  return (
    <>
      {failure && <Alert message={failure} />}
      <ul class="earlier">
        {list.traces.map((trace) => (
          <li key={trace.id}>
            <a href={linkTo(trace.id)}>
              <span>
                <strong>{trace.process ?? baseName(trace.file)}</strong> <span class="muted">{trace.file}</span>
              </span>
              <Verdict errors={trace.errors} warnings={trace.warnings} />
              <span class="muted">{counted(trace.commands, "step")}</span>
              <Moment date={trace.created} />
            </a>
            <Button
              look="quiet"
              icon="trash"
              title={`Delete the trace of ${trace.file}`}
              onClick={() => remove(trace)}
            />
          </li>
        ))}
      </ul>
      {hasMore && <Button onClick={loadMore}>Show more</Button>}
    </>
  );
}
