// Warnings about pipetting, and what can be said of a well without guessing.
import type { DiagnosticCode, Origin } from "../../../common/diagnostic.ts";
import { run } from "../../run.ts";
import type { Well } from "../labware/well.ts";

export const shown = (volume: number): string => `${Number(volume.toFixed(4))} µL`;

const firstOrigins = new Map<string, Origin>();

/** Doubts of one kind about one `subject` are counted where the first arose, since they mostly have one cause. */
export function doubt(code: DiagnosticCode, message: string, subject?: string): void {
  const key = `${code} ${subject}`;
  if (subject !== undefined && !firstOrigins.has(key)) firstOrigins.set(key, run.origin());
  run.ledger.report("warning", code, message, subject === undefined ? undefined : firstOrigins.get(key));
}

/**
 * Protocols seldom say what wells hold, ask for more than is there to leave nothing behind, and have people refill
 * or swap labware in a pause. So a well is judged only by what has gone in and out of it since the last pause.
 */
export class History {
  /** µL that it holds at the least. */
  surplus: number;
  /** µL by which it is below its highest level. */
  deficit = 0;
  /** It has been given liquid from another well, so it is no mere source. */
  isFed = false;
  /** It has been emptied since then, so all that it held at the start is known. */
  isDrained = false;
  mayBeRefilled = false;
  /** The first few wells that have had some of what it held at the start. */
  readonly served = new Set<Well>();
  private pauses: number;

  constructor({ robot, onBench }: Well) {
    const { bench } = run.lab.liquids;
    this.surplus = bench.state(onBench.vessel).isTouched ? 0 : bench.volumeOf(onBench);
    this.pauses = robot.pauses;
  }

  static of(well: Well): History {
    let history = histories.get(well);
    if (!history) {
      history = new History(well);
      histories.set(well, history);
    }
    const { pauses } = well.robot;
    if (history.pauses !== pauses) Object.assign(history, { pauses, surplus: 0, deficit: 0, mayBeRefilled: true });
    return history;
  }
}

const histories = new Map<Well, History>();
