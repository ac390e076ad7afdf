// A complete search, for what the quick construction cannot solve: it finds a schedule or proves that there is none.
//
// It starts every task as early as the lags allow, finds the first moment at which a hold gets no lane, and tries each
// way out. Every dead end names the decisions and constraints that it rests on. The search jumps back over decisions
// that played no part, and what is left when none remain is the reason that the user is given.
import { byStart, type Hold, type Lag, NEVER, ORIGIN, type Problem, type Schedule } from "../model/problem.ts";
import { explain } from "../refusal.ts";
import { Network, networkOf } from "./network.ts";

/** One hold ends before another begins; or holds are kept to some of their lanes. */
type Option = { readonly lag: Lag } | { readonly holds: readonly Hold[]; readonly allows: (lane: number) => boolean };

/** A number stands for the decision at that depth. */
type Reason = number | Lag | Hold;

interface Decision {
  readonly options: Option[];
  readonly reasons: Set<Reason>;
  readonly marks: readonly [time: number, turn: number, narrowings: number];
}

export class Exhaustive {
  work = 0;
  private readonly times: Network;
  /** Counts tasks instead of time, which shows a deadlock even among moves that take none. */
  private readonly turns: Network;
  private readonly decisions: Decision[] = [];
  private readonly depthOfLag = new WeakMap<Lag, number>();
  private readonly lanes: (readonly number[])[];
  private readonly narrowedAt: number[][];
  private readonly narrowings: { hold: Hold; lanes: readonly number[] }[] = [];
  private readonly holdsOfChoice: Hold[][];

  constructor(readonly problem: Problem) {
    this.times = networkOf(problem);
    this.turns = new Network(problem.tasks.length, () => 1);
    for (const { lagsIn } of problem.tasks) for (const lag of lagsIn) if (lag.isOrder) this.turns.add(lag);
    this.lanes = problem.holds.map(({ lanes }) => lanes);
    this.narrowedAt = problem.holds.map(() => []);
    this.holdsOfChoice = problem.choices.map(() => []);
    for (const hold of problem.holds) this.holdsOfChoice[hold.choice].push(hold);
  }

  /** Searches until `work` reaches the given amount. Throws `Infeasible`. */
  run(untilWork: number): Schedule | undefined {
    while (this.work < untilWork) {
      const found = this.sweep();
      if ("start" in found) return found;
      this.decisions.push(found);
      this.takeNextOption();
    }
    return undefined;
  }

  private takeNextOption(): void {
    for (;;) {
      const depth = this.decisions.length - 1;
      const { options, reasons, marks } = this.decisions[depth];
      this.undo(marks);
      const option = options.pop();
      const deadEnd = option ? this.apply(option, depth) : reasons;
      if (!deadEnd) return;
      const all = [...deadEnd];
      this.work += all.length;
      const culprit = all.reduce<number>(
        (deepest, one) => (typeof one === "number" ? Math.max(deepest, one) : deepest),
        -1,
      );
      if (culprit < 0) {
        const facts = all.filter((one) => typeof one !== "number");
        throw explain(
          this.problem,
          facts.filter((one) => "ticks" in one),
          facts.filter((one) => "lanes" in one),
        );
      }
      this.decisions.length = culprit + 1;
      for (const reason of all) if (reason !== culprit) this.decisions[culprit].reasons.add(reason);
    }
  }

  /** Returns the reasons if the option is impossible. */
  private apply(option: Option, depth: number): Reason[] | undefined {
    if ("lag" in option) {
      this.depthOfLag.set(option.lag, depth);
      const cycle = this.turns.add(option.lag) ?? this.times.add(option.lag);
      return cycle?.map((lag) => this.depthOfLag.get(lag) ?? lag);
    }
    for (const hold of option.holds) {
      this.narrowings.push({ hold, lanes: this.lanes[hold.index] });
      this.narrowedAt[hold.index].push(depth);
      this.lanes[hold.index] = this.lanes[hold.index].filter(option.allows);
      if (this.lanes[hold.index].length === 0) return [hold, ...this.narrowedAt[hold.index]];
    }
    return undefined;
  }

  private undo([time, turn, narrowings]: Decision["marks"]): void {
    this.times.undo(time);
    this.turns.undo(turn);
    for (const { hold, lanes } of this.narrowings.splice(narrowings).reverse()) {
      this.lanes[hold.index] = lanes;
      this.narrowedAt[hold.index].pop();
    }
  }

  /** `options` has the most promising first. */
  private decision(options: Option[], reasons: Reason[]): Decision {
    const marks = [this.times.mark(), this.turns.mark(), this.narrowings.length] as const;
    this.work += options.length;
    return { options: options.reverse(), reasons: new Set(reasons), marks };
  }

  /** Hands out lanes in order of time, up to the first decision that is needed. */
  private sweep(): Schedule | Decision {
    const { tasks, lanes, holds, choices } = this.problem;
    const { start } = this.times;
    this.work += tasks.length;
    const order = byStart(byStart(Array.from(start.keys()), this.turns.start), start);
    const laneOfHold = new Int32Array(holds.length);
    const stationOfChoice = Int32Array.from(choices, ([station]) => station);
    const [holders, freeFrom] = [new Array<Hold>(lanes.length), new Float64Array(lanes.length)];
    for (const task of order) {
      for (const hold of tasks[task].takes) {
        const allowed = this.lanes[hold.index];
        const lane = allowed.find((one) => freeFrom[one] <= start[task]);
        const partners = this.holdsOfChoice[hold.choice];
        if (partners.length > 1 && lanes[allowed[0]].station !== lanes[allowed[allowed.length - 1]].station) {
          const stations = new Set([lanes[lane ?? allowed[0]].station, ...choices[hold.choice]]);
          const options = [...stations].map((station) => ({
            holds: partners,
            allows: (one: number) => lanes[one].station === station,
          }));
          return this.decision(options, []);
        }
        if (lane === undefined)
          return this.waysOut(
            hold,
            allowed.map((one) => holders[one]),
          );
        [holders[lane], freeFrom[lane], laneOfHold[hold.index]] = [hold, Infinity, lane];
        stationOfChoice[hold.choice] = lanes[lane].station;
      }
      for (const { index } of tasks[task].frees) freeFrom[laneOfHold[index]] = start[task] + tasks[task].duration;
    }
    return { start: start.slice(), order, laneOfHold, stationOfChoice };
  }

  /** Either a rival could be elsewhere, or there are more holds than lanes and two of them must take turns. */
  private waysOut(hold: Hold, rivals: Hold[]): Decision {
    const wanted = new Set(this.lanes[hold.index]);
    const isWanted = (lane: number): boolean => wanted.has(lane);
    const mobile = rivals.find(({ index }) => !this.lanes[index].every(isWanted));
    if (mobile) {
      const sides = [(lane: number) => !isWanted(lane), isWanted];
      return this.decision(
        sides.map((allows) => ({ holds: [mobile], allows })),
        [],
      );
    }
    const crowd = [...rivals, hold];
    const lags: Lag[] = [];
    for (const earlier of crowd) {
      if (earlier.last === NEVER) continue;
      const ticks = this.problem.tasks[earlier.last].duration;
      for (const later of crowd)
        if (later !== earlier && later.first !== ORIGIN)
          lags.push({ from: earlier.last, to: later.first, ticks, isOrder: true });
    }
    const { start } = this.times;
    const delay = ({ from, to, ticks }: Lag): number => start[from] + ticks - start[to];
    const options = lags.sort((a, b) => delay(a) - delay(b) || a.from - b.from).map((lag) => ({ lag }));
    return this.decision(options, [...crowd, ...crowd.flatMap(({ index }) => this.narrowedAt[index])]);
  }
}
