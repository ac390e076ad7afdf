// The commands of one run of the interpreter, named by their keys, so that those of different runs can be compared.
import type { Command, Constraint, Process, Resource } from "../../lab/records.ts";
import { Turns } from "../../lab/turns.ts";
import type { Progress } from "../../trace/trace.ts";
import type { Order } from "../events.ts";

export interface Step {
  readonly key: string;
  readonly round: number;
  readonly command: Command;
  readonly after: readonly string[];
}

/** A constraint whose ends are keys. */
export interface Tie {
  readonly constraint: Constraint;
  readonly from: string | undefined;
  readonly to: string;
}

export function orderOf({ id: _id, after: _after, effect: _effect, ...order }: Command): Order {
  return order;
}

/** Equal for commands that make a device do the same. An estimate is no part of that. */
export const substanceOf = ({ device, action, labware, params, units, duration, estimated, move }: Order): string =>
  JSON.stringify([device, action, labware, params, units, estimated ? null : duration, move?.to, move?.lid]);

/** Equal for commands that take the same place in a plan. */
export const shapeOf = ({ device, action, labware, duration, move }: Order): string =>
  JSON.stringify([device, action, labware, duration, move?.to]);

export class Steps {
  /** In program order. */
  readonly list: Step[] = [];
  readonly resources: Resource[] = [];
  process: Process | undefined;
  private readonly byKey = new Map<string, Step>();
  private readonly ties = new Map<string, Tie[]>();
  private readonly turns = new Turns();

  get(key: string): Step | undefined {
    return this.byKey.get(key);
  }

  keyOf(id: number): string {
    const step = this.list[id - 1];
    if (!step) throw new RangeError(`the sandbox named a command ${id} that it had not given`);
    return step.key;
  }

  tiesTo(key: string): readonly Tie[] | undefined {
    return this.ties.get(key);
  }

  /** Returns the new steps. */
  add({ commands = [], constraints = [], resources = [], process }: Progress): Step[] {
    const added = commands.map((command) => {
      const step = { ...this.turns.next(command), command, after: command.after.map((id) => this.keyOf(id)) };
      this.list.push(step);
      this.byKey.set(step.key, step);
      return step;
    });
    // A fault may have ended the protocol between a constraint and its command.
    for (const constraint of constraints.filter(({ to }) => to <= this.list.length)) {
      const [from, to] = [
        constraint.from === undefined ? undefined : this.keyOf(constraint.from),
        this.keyOf(constraint.to),
      ];
      this.ties.set(to, [...(this.ties.get(to) ?? []), { constraint, from, to }]);
    }
    for (const [index, resource] of resources) this.resources[index] = resource;
    this.process = process ?? this.process;
    return added;
  }
}
