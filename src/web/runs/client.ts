// The routes for runs, as the page uses them.
import type { RunEvent } from "../../run/events.ts";
import type { GivenAnswer, LabInfo, Order, RunPage, RunState, TimelineChoice } from "../../server/runs/api.ts";
import { json, request, upload } from "../client.ts";
import type { Project } from "../project/project.ts";

/** The server sends a heartbeat every 10 s, so a stream that is silent for this long is dead. */
const LONGEST_SILENCE_MS = 30_000;

const run = (id: string): string => `runs/${encodeURIComponent(id)}`;

export const fetchLab = () => json<LabInfo>("lab");
export const fetchRuns = (after?: string) => json<RunPage>(`runs?limit=15${after ? `&after=${after}` : ""}`);
export const fetchRun = (id: string, timeline: TimelineChoice, signal: AbortSignal) =>
  json<RunState>(`${run(id)}?timeline=${timeline}`, {
    signal: AbortSignal.any([signal, AbortSignal.timeout(LONGEST_SILENCE_MS)]),
  });
export const fetchExport = async (id: string, format: string) =>
  (await request(`${run(id)}/export?format=${format}`)).blob();

export const startRun = ({ files, options }: Project) =>
  json<RunState>("runs", upload(files, { ...options, lab: undefined }));
export const orderRun = (id: string, order: Order | "resume") => request(`${run(id)}/${order}`, { method: "POST" });
export const answerRun = (id: string, answer: GivenAnswer) =>
  request(`${run(id)}/answer`, { method: "POST", body: JSON.stringify(answer) });

/** Resolves when the stream closes. An EventSource would do, if it could send the token. */
export async function followRun(
  id: string,
  after: number,
  signal: AbortSignal,
  onEvents: (events: RunEvent[]) => void,
): Promise<void> {
  const silence = new AbortController();
  const listen = () => setTimeout(() => silence.abort(), LONGEST_SILENCE_MS);
  let [timer, rest] = [listen(), ""];
  try {
    const init = { signal: AbortSignal.any([signal, silence.signal]) };
    const { body } = await request(`${run(id)}/events?after=${after}`, init);
    const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
    for (let chunk = await reader?.read(); chunk?.value !== undefined; chunk = await reader?.read()) {
      clearTimeout(timer);
      timer = listen();
      const blocks = (rest + chunk.value).split("\n\n");
      rest = blocks.pop() ?? "";
      const numbered = blocks.filter((block) => block.startsWith("id:"));
      onEvents(numbered.map((block) => JSON.parse(block.slice(block.indexOf("{")))));
    }
  } finally {
    clearTimeout(timer);
  }
}
