// A run's events, sorted into what the page shows of them. It only grows, so a new event costs the same however many came before.
import type { Diagnostic } from "../../common/diagnostic.ts";
import type { Json } from "../../common/json.ts";
import type { RunEvent, TimelineStep } from "../../run/events.ts";
import { describeEvent } from "../../run/text.ts";
import type { RunStep } from "../../server/runs/api.ts";

export interface Reading {
  step: TimelineStep;
  value: Json;
  source: string;
}

export class Logbook {
  last = 0;
  /** Those that were sent. `end` is only expected until one is done. */
  readonly steps = new Map<string, RunStep>();
  /** The events that are worth a line. */
  readonly lines: RunEvent[] = [];
  readonly readings: Reading[] = [];
  readonly diagnostics: Diagnostic[] = [];
  /** Devices that could not be switched off, with the reason. */
  readonly unsafe = new Map<string, string>();
  output = "";
  private readonly underWay = new Set<RunStep>();
  private readonly awaitsReading = new Set<string>();

  add(event: RunEvent): void {
    this.last = event.number;
    if (event.type === "sent" || event.type === "ended" || describeEvent(event)) this.lines.push(event);
    const step = "key" in event ? this.steps.get(event.key) : undefined;
    switch (event.type) {
      case "sent": {
        const { key, device, order, time: start } = event;
        const { action, labware, duration } = order;
        const sent: RunStep = { key, device, action, labware, start, end: start + duration, state: "running" };
        this.steps.set(key, step ? Object.assign(step, sent) : sent);
        this.underWay.add(step ?? sent);
        return;
      }
      case "failed":
        if (step) step.state = "failed";
        return;
      case "done":
        if (!step) return;
        Object.assign(step, { state: "done", end: event.time });
        this.underWay.delete(step);
        this.note(step, event.reading?.value, event.by ? "by hand" : event.reading?.isSimulated ? "simulated" : "");
        return;
      case "asked":
        if (event.question.kind === "reading") this.awaitsReading.add(event.question.subject);
        return;
      case "answered":
        if (this.awaitsReading.delete(event.subject))
          this.note(this.steps.get(event.subject), event.answer.value, "by hand");
        return;
      case "resumed":
        for (const left of this.underWay) if (left.state === "running") left.state = "unknown";
        this.unsafe.clear();
        return;
      case "safe":
        if (event.fault) this.unsafe.set(event.device, event.fault);
        return;
      case "output":
        this.output += event.text;
        return;
      case "diagnostic":
        this.diagnostics.push(event.diagnostic);
        return;
    }
  }

  private note(step: RunStep | undefined, value: Json | undefined, source: string): void {
    if (step && value !== undefined && value !== null) this.readings.push({ step, value, source });
  }
}
