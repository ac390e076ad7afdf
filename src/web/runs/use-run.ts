// Keeps up with a run: its events by stream, and its clock, questions and plan by asking. Either picks up where it broke off.

import { useEffect, useMemo, useState } from "preact/hooks";
import { messageOf } from "../../common/errors.ts";
import { isGoing } from "../../run/events.ts";
import type { RunState } from "../../server/runs/api.ts";
import { Refusal } from "../client.ts";
import { fetchRun, followRun } from "./client.ts";
import { Logbook } from "./logbook.ts";

const ASK_EVERY_MS = 1000;
const SHORTEST_REST_MS = 200;
/** A long run is drawn less often, so that the page stays free for its user. */
const STEPS_PER_MS_OF_REST = 50;

export interface RunView {
  logbook: Logbook;
  state?: RunState;
  /** The last state that came with the planned steps. */
  planned?: RunState;
  /** Why what is shown may be out of date. */
  trouble?: Refusal;
}

const rest = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

class Follower {
  readonly view: RunView = { logbook: new Logbook() };
  /** Asks for the state now, and not when it is next due. */
  refresh = (): void => undefined;
  private isStreaming = false;

  constructor(private readonly id: string) {}

  async follow(signal: AbortSignal, onChange: () => void): Promise<void> {
    const { view } = this;
    while (!signal.aborted) {
      const woken = new Promise<void>((resolve) => {
        this.refresh = resolve;
      });
      await this.ask(signal);
      if (signal.aborted) return;
      onChange();
      const { state, trouble, logbook } = view;
      if (trouble && ["not-found", "bad-request", "forbidden"].includes(trouble.code)) return;
      const mayGoOn = !state || isGoing(state.status) || state.status === "interrupted";
      if (!mayGoOn && logbook.last >= state.lastEvent) return;
      await rest(Math.max(SHORTEST_REST_MS, logbook.steps.size / STEPS_PER_MS_OF_REST));
      await Promise.race([woken, rest(ASK_EVERY_MS - SHORTEST_REST_MS)]);
    }
  }

  private async ask(signal: AbortSignal): Promise<void> {
    const { view, id } = this;
    try {
      let state = await fetchRun(id, "none", signal);
      if (state.plan !== view.planned?.plan) state = view.planned = await fetchRun(id, "planned", signal);
      Object.assign(view, { state, trouble: undefined });
      if (!this.isStreaming && (isGoing(state.status) || view.logbook.last < state.lastEvent)) void this.stream(signal);
    } catch (error) {
      view.trouble = error instanceof Refusal ? error : new Refusal("offline", messageOf(error));
    }
  }

  private async stream(signal: AbortSignal): Promise<void> {
    const { logbook } = this.view;
    this.isStreaming = true;
    // The next `ask` opens a broken stream again, and is the one to say if the server is gone.
    await followRun(this.id, logbook.last, signal, (events) => {
      for (const event of events) logbook.add(event);
      if (events.length > 0) this.refresh();
    }).catch(() => undefined);
    this.isStreaming = false;
  }
}

export function useRun(id: string): RunView & { refresh: () => void } {
  const follower = useMemo(() => new Follower(id), [id]);
  const [view, setView] = useState(follower.view);
  useEffect(() => {
    const controller = new AbortController();
    void follower.follow(controller.signal, () => setView({ ...follower.view }));
    return () => controller.abort();
  }, [follower]);
  return { ...view, refresh: () => follower.refresh() };
}
