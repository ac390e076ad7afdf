// The commands to carry out: those that the protocol has given, and beyond them those that the forecast expects.
import type { Resource } from "../../lab/records.ts";
import type { Progress } from "../../trace/trace.ts";
import type { History } from "../journal/history.ts";
import type { Forecast } from "./forecast.ts";
import { type Step, Steps, shapeOf, substanceOf, type Tie } from "./steps.ts";

/** The protocol did not give a command that was sent for it. */
export class Divergence extends Error {}

export class Worklist {
  readonly given = new Steps();
  forecast: Forecast | undefined;
  /** The protocol has given other commands than were expected, so the plan no longer covers them. */
  isOffPlan = false;
  /** No given step before this one is still to be sent. */
  private firstUnsent = 0;

  constructor(private readonly history: History) {}

  get total(): number {
    return Math.max(this.given.list.length, this.forecast?.steps.list.length ?? 0, this.history.attempts.size);
  }

  get hasGivenUnsent(): boolean {
    const { list } = this.given;
    while (this.firstUnsent < list.length && this.history.attempts.has(list[this.firstUnsent].key)) this.firstUnsent++;
    return this.firstUnsent < list.length;
  }

  step(key: string): Step | undefined {
    return this.given.get(key) ?? this.forecast?.steps.get(key);
  }

  maySend(key: string): boolean {
    return this.given.get(key) !== undefined || this.forecast?.isCertain(key) === true;
  }

  /** A LINQ workflow states its constraints last, so the forecast may know of more than has been given. */
  tiesTo(key: string): readonly Tie[] {
    return this.forecast?.steps.tiesTo(key) ?? this.given.tiesTo(key) ?? [];
  }

  resources(): Resource[] {
    const all = [...this.given.resources, ...(this.forecast?.steps.resources ?? [])];
    return [...new Map(all.map((resource) => [resource.name, resource])).values()];
  }

  /** In program order. */
  unsent(): Step[] {
    const given = this.hasGivenUnsent ? this.given.list.slice(this.firstUnsent) : [];
    const expected = this.forecast?.steps.list.slice(this.given.list.length) ?? [];
    return [...given, ...expected].filter(({ key }) => !this.history.attempts.has(key));
  }

  /** Throws `Divergence`. */
  add(progress: Progress): void {
    const first = this.given.list.length;
    for (const [index, { key, command }] of this.given.add(progress).entries()) {
      const sent = this.history.attempts.get(key);
      if (sent && substanceOf(sent.order) !== substanceOf(command)) {
        const { file, line } = command.at;
        throw new Divergence(
          `${key} was sent as ${substanceOf(sent.order)}, but ${file}:${line} now gives ${substanceOf(command)}`,
        );
      }
      const expected = this.forecast?.steps.list[first + index];
      if (expected?.key === key && shapeOf(expected.command) === shapeOf(command)) continue;
      this.forecast = undefined;
      this.isOffPlan = true;
    }
  }

  /** For when the protocol has ended. Returns the keys that were sent ahead of it, and that it never gave. */
  close(): string[] {
    if (this.total > this.given.list.length) this.isOffPlan = true;
    this.forecast = undefined;
    return [...this.history.attempts.keys()].filter((key) => !this.given.get(key));
  }
}
