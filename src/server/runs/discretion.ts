// A driver's words may quote its settings, such as a port or a password. They leave the server with those taken out.
import type { Diagnostic } from "../../common/diagnostic.ts";
import type { Json, Params } from "../../lab/records.ts";
import type { LabDevice } from "../../lab-file/lab-file.ts";
import { driverOf } from "../../run/devices/driver-entry.ts";
import type { RunEvent } from "../../run/events.ts";
import type { RunSetup } from "../../run/journal/journal.ts";

/** A shorter setting cannot be told from the words and numbers around it. */
const SHORTEST = 4;
/** A simulator's script is what it is meant to say. */
const SCRIPTED = new Set(["readings", "faults"]);

function* leavesOf(name: string, value: Json): Generator<[text: string, name: string]> {
  if (Array.isArray(value)) for (const item of value) yield* leavesOf(name, item);
  else if (value && typeof value === "object") for (const entry of Object.entries(value)) yield* leavesOf(...entry);
  // Other numbers are limits and times, which an operator needs in order to understand a fault.
  else if (typeof value === "string" || /port|pass|pin|key|token|secret/i.test(name)) yield [String(value), name];
}

export class Discretion {
  private readonly names: Map<string, string>;
  private readonly pattern: RegExp | undefined;

  static of({ lab, formerDevices = [] }: RunSetup): Discretion {
    return new Discretion([...formerDevices, ...lab.devices]);
  }

  constructor(devices: readonly LabDevice[]) {
    const settings = devices
      .flatMap((device) => driverOf(device) ?? [])
      .flatMap(({ use, settings }) =>
        Object.entries(settings).filter(([name]) => use !== "simulator" || !SCRIPTED.has(name)),
      );
    this.names = new Map(settings.flatMap((entry) => [...leavesOf(...entry)]));
    for (const { name } of devices) this.names.delete(name);
    const texts = [...this.names.keys()].filter(({ length }) => length >= SHORTEST).sort((a, b) => b.length - a.length);
    const escaped = texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
    this.pattern = texts.length > 0 ? new RegExp(escaped.join("|"), "g") : undefined;
  }

  /** Each setting's value gives way to its name, as in `cannot open [port]`. */
  text(text: string): string {
    return this.pattern ? text.replace(this.pattern, (found) => `[${this.names.get(found)}]`) : text;
  }

  identity(identity: Params): Params {
    return JSON.parse(JSON.stringify(identity), (_, value) => (typeof value === "string" ? this.text(value) : value));
  }

  diagnostic(diagnostic: Diagnostic): Diagnostic {
    return diagnostic.code === "driver" ? { ...diagnostic, message: this.text(diagnostic.message) } : diagnostic;
  }

  event(event: RunEvent): RunEvent {
    switch (event.type) {
      case "connected":
        return { ...event, identity: this.identity(event.identity) };
      case "failed":
        return { ...event, message: this.text(event.message) };
      case "ended":
        return { ...event, message: event.message && this.text(event.message) };
      case "safe":
        return { ...event, fault: event.fault && this.text(event.fault) };
      case "diagnostic":
        return { ...event, diagnostic: this.diagnostic(event.diagnostic) };
      case "asked": {
        // What comes before that is the protocol's own step, which the operator must be able to read.
        const message = event.question.message.replace(/ failed: .*/s, (cause) => this.text(cause));
        return { ...event, question: { ...event.question, message } };
      }
      default:
        return event;
    }
  }
}
