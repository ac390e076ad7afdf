// Whether a step may start now.
import { keyFor } from "../../lab/turns.ts";
import { runsInBatches } from "../../plan/model/batches.ts";
import type { Station } from "../../plan/workcell.ts";
import type { Attempt } from "../journal/history.ts";
import type { Step } from "../protocol/steps.ts";
import type { Agenda, Entry } from "./agenda.ts";
import type { Scheduler } from "./scheduler.ts";

/** Seconds. A plan's times are rounded to microseconds. */
const ROUNDING = 1e-5;

export class Readiness {
  /** Set when nothing else can move. */
  ignoresReturns = false;
  /** Each part of a device that is reserved, with the step whose end frees it. */
  private readonly reserved = new Map<string, string>();
  private reservations = new Map<string, { part: string; last: string }[]>();
  private agenda: Agenda | undefined;

  constructor(
    private readonly scheduler: Scheduler,
    /** Whether labware passes through one door of this device, and so one piece at a time. */
    private readonly hasDoor: (device: string) => boolean,
  ) {}

  /** The next step of a device, or the batch of them, and the time from which it may start. Infinity: not by waiting. */
  next(agenda: Agenda, device: string): { entries: Entry[]; from: number } {
    const { stations, history } = this.scheduler;
    if (agenda !== this.agenda) this.noteReservations(agenda);
    const [station, queue] = [stations.get(device) as Station, agenda.work.get(device)];
    const entries = runsInBatches(station) ? (queue?.batch ?? []) : queue?.first ? [queue.first] : [];
    const working = history.floor.site(device).working as Set<Attempt>;
    const isFree =
      working.size + entries.length <=
        (station.isBoundless && station.processCapacity > 1 ? Infinity : station.processCapacity) &&
      (station.allowsOverlap || working.size === 0) &&
      ![...history.questions.keys()].some(
        (key) => history.attempts.get(key)?.failure && history.attempts.get(key)?.device === device,
      );
    if (entries.length === 0 || !isFree) return { entries, from: Infinity };
    return { entries, from: Math.max(...entries.map((entry) => this.earliest(agenda, entry))) };
  }

  noteStart({ key, device }: Entry): void {
    for (const { part, last } of this.reservations.get(key) ?? []) this.reserved.set(`${part} ${device}`, last);
  }

  private noteReservations(agenda: Agenda): void {
    const { worklist, history } = this.scheduler;
    [this.agenda, this.reservations] = [agenda, new Map()];
    for (const last of [...agenda.entries.keys(), ...[...history.underWay].map(({ key }) => key)]) {
      for (const { constraint, from = last } of worklist.tiesTo(last)) {
        if (constraint.kind !== "reserve") continue;
        const [{ part }, opener] = [constraint, history.attempts.get(from)];
        if (opener) this.reserved.set(`${part} ${opener.device}`, last);
        else this.reservations.set(from, [...(this.reservations.get(from) ?? []), { part, last }]);
      }
    }
  }

  private earliest(agenda: Agenda, entry: Entry): number {
    const { worklist, history, now } = this.scheduler;
    const step = worklist.step(entry.key);
    if (!step || !worklist.maySend(step.key) || !step.after.every((key) => history.isDone(key))) return Infinity;
    if (!agenda.isNextToArrive(entry) || !this.hasWay(step, entry) || this.meetsReservation(entry)) return Infinity;
    let earliest = 0;
    for (const { constraint, from } of worklist.tiesTo(step.key)) {
      if (constraint.kind !== "min_wait") continue;
      const opened = from === undefined ? 0 : history.attempts.get(from)?.[constraint.fromEdge ?? "end"];
      // A gap that runs to this step's end may open after its start. The plan has placed it accordingly.
      const gapEnd = opened === undefined ? (constraint.toEdge ? entry.end : Infinity) : opened + constraint.seconds;
      earliest = Math.max(earliest, gapEnd - (constraint.toEdge ? step.command.duration : 0));
    }
    if (!entry.keepsItsTime || earliest > now) return earliest;
    return this.scheduler.refreshIfAdrift() ? Infinity : entry.start + this.scheduler.delay - ROUNDING;
  }

  private meetsReservation({ key, device }: Entry): boolean {
    return (this.reservations.get(key) ?? []).some(({ part }) => {
      const last = this.reserved.get(`${part} ${device}`);
      return last !== undefined && !this.scheduler.history.isDone(last);
    });
  }

  private hasWay({ command: { labware } }: Step, { to }: Entry): boolean {
    if (!to) return true;
    const { floor } = this.scheduler.history;
    const ends = [...to, ...labware.flatMap((piece) => floor.placeOf(piece) ?? [])];
    if (ends.some(({ device }) => this.hasDoor(device) && floor.site(device).traffic.size > 0)) return false;
    return floor.hasRoom(labware, to, (device) => this.roomFor(labware[0], device));
  }

  /** A piece that awaits a decision keeps its place on the device that it has just left, in case it is sent back. */
  private roomFor(piece: string, device: string): number {
    const { stations, history } = this.scheduler;
    const [station, site] = [stations.get(device), history.floor.site(device)];
    if (!station || station.isBoundless) return Infinity;
    const { capacity } = station;
    if (this.ignoresReturns || site.leavers.has(piece) || site.pieces.size + site.leavers.size < capacity)
      return capacity;
    // Keeping a device's only place would slow every pipeline, so there it takes a piece that has come back before.
    const mayReturn = (other: string): boolean =>
      !site.pieces.has(other) && (capacity > 1 || (site.departures.get(other) ?? 0) > 1) && this.awaitsDecision(other);
    return capacity - [...site.leavers].filter(mayReturn).length;
  }

  private awaitsDecision(piece: string): boolean {
    const { worklist, history } = this.scheduler;
    const current = history.floor.turnsOf(piece);
    for (let turn = current; ; turn++) {
      const step = worklist.step(keyFor(piece, turn));
      if (!step || (step.command.move && turn > current)) return false;
      if (worklist.forecast?.open.has(step.key)) return true;
    }
  }
}
