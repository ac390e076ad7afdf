// A protocol file: its `metadata` and `requirements`, which a robot reads without running anything, and its `run`.
import type { Origin } from "../../common/diagnostic.ts";
import { Halt } from "../../common/limits.ts";
import { didYouMean } from "../../common/nearest-name.ts";
import {
  call,
  isCallable,
  type PyDict,
  PyFunction,
  thread,
  typeOf,
  type Unit,
  type Value,
} from "../../python/core/index.ts";
import type { Dict, Expression, Statement } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/source.ts";
import type { Parameters } from "../parameters.ts";
import { run } from "../run.ts";
import { HIGHEST_LEVEL } from "./api-levels.ts";
import { collectParameters } from "./parameters/index.ts";
import type { Robot, RobotType } from "./robot.ts";
import { mismatch, robotTypeNamed, sleepOn, startRobot } from "./start.ts";
import { readLevel } from "./version.ts";

const REQUIREMENTS = ["apiLevel", "robotType"];
const FIRST_API_NAMES = ["robot", "instruments", "modules", "containers"];

type Entries = Map<string, { text: string; key: Span; value: Span }>;

const textOf = (node: Expression | undefined): string | undefined =>
  node?.kind === "Constant" && typeof node.value === "string" ? node.value : undefined;

/** Calls `add_parameters`, then `afterParameters`, then `run`. The robot has homed itself, as it does before a protocol. */
export function callRun(
  fn: Value,
  robot: Robot,
  globals: PyDict,
  given: Parameters,
  afterParameters?: () => void,
): void {
  robot.noteHomed();
  robot.params = collectParameters(globals.get("add_parameters"), given, () => robot.require("a CSV parameter"));
  given.refuseUnknown();
  afterParameters?.();
  const { onSleep } = thread;
  thread.onSleep = sleepOn(robot);
  try {
    if (typeOf(call(fn, [robot])).name === "generator") throw new Halt("process", "`run` must not use 'yield'");
  } finally {
    thread.onSleep = onSleep;
  }
}

export class ProtocolFile {
  private readonly body: readonly Statement[];
  private readonly definition: Span;
  readonly type: RobotType;
  readonly level: number;
  private readonly name: string | undefined;

  constructor(private readonly unit: Unit) {
    this.body = unit.program.module.body;
    this.refuseFirstApi();
    const [metadata, requirements] = [this.entriesOf("metadata"), this.entriesOf("requirements")];
    const [first, second] = this.body
      .filter((one) => one.kind === "FunctionDef")
      .filter(({ name }) => name.id === "run");
    if (!first)
      this.refuse("an Opentrons protocol needs a function `def run(protocol):` at its top level", this.body[0]);
    if (second) this.refuse("`run` is defined a second time here; a protocol may have only one", second.name);
    this.definition = first.name;
    for (const [name, { key }] of requirements) {
      if (REQUIREMENTS.includes(name)) continue;
      this.refuse(
        `requirements takes only apiLevel and robotType, not '${name}'${didYouMean(name, REQUIREMENTS)}`,
        key,
      );
    }
    this.level = this.levelIn(metadata, requirements);
    this.type = this.typeIn(requirements);
    this.name = metadata.get("protocolName")?.text;
  }

  /** After the file's top level has run. */
  run(parameters: Parameters): void {
    run.fallback = this.originOf(this.definition);
    const fn = this.unit.globals.get("run");
    if (fn === undefined || !isCallable(fn)) this.refuse("`run` is no longer a function", this.definition);
    const taken = fn instanceof PyFunction ? fn.code.parameters : undefined;
    if (fn instanceof PyFunction && taken && taken.positional.length - fn.defaults.length > 1)
      this.refuse(
        "`run` is called with the protocol context alone, so its other parameters need defaults",
        this.definition,
      );
    if (this.name) run.process = { name: this.name, class: "run", priority: 0 };
    callRun(fn, startRobot(this.type, this.level), this.unit.globals, parameters);
  }

  private originOf(span: Span): Origin {
    const { source } = this.unit.program;
    return { at: source.locate(span.from), excerpt: source.excerpt(span) };
  }

  private refuse(message: string, at: Span): never {
    throw new Halt("process", message, this.originOf(at));
  }

  private refuseFirstApi(): void {
    for (const statement of this.body) {
      if (statement.kind !== "Import" && statement.kind !== "ImportFrom") continue;
      const prefix = statement.kind === "Import" ? "" : `${statement.module}.`;
      const old = statement.aliases.find(({ name }) =>
        FIRST_API_NAMES.some((one) => prefix + name === `opentrons.${one}`),
      );
      if (old) this.refuse(`${old.name} belongs to the first Protocol API, which robots no longer run`, old);
    }
  }

  private entriesOf(variable: string): Entries {
    let dict: Dict | undefined;
    for (const statement of this.body) {
      if (statement.kind !== "Assign" || statement.value.kind !== "Dict") continue;
      const [target] = statement.targets;
      if (target.kind === "Name" && target.id === variable) dict = statement.value;
    }
    const entries: Entries = new Map();
    for (const { key, value } of dict?.entries ?? []) {
      const [name, text] = [textOf(key), textOf(value)];
      const rule = `a robot reads ${variable} without running the file, so each key and value must be plain text in quotes`;
      if (!key || name === undefined) this.refuse(rule, key ?? value);
      if (text === undefined) this.refuse(rule, value);
      entries.set(name, { text, key, value });
    }
    return entries;
  }

  private levelIn(metadata: Entries, requirements: Entries): number {
    const [first, second] = [metadata, requirements].flatMap((entries) => entries.get("apiLevel") ?? []);
    if (second) this.refuse("apiLevel is in both metadata and requirements; keep one", second.key);
    if (!first)
      this.refuse(
        `the protocol has no API level. Add: requirements = {"apiLevel": "2.${HIGHEST_LEVEL}"}`,
        this.definition,
      );
    const level = readLevel(first.text);
    return typeof level === "string" ? this.refuse(level, first.value) : level;
  }

  private typeIn(requirements: Entries): RobotType {
    const entry = requirements.get("robotType");
    if (!entry) return "OT-2";
    const type =
      robotTypeNamed(entry.text) ?? this.refuse(`robotType must be 'OT-2' or 'Flex', not '${entry.text}'`, entry.value);
    const fault = mismatch(type, this.level);
    return fault ? this.refuse(fault, entry.value) : type;
  }
}

/** Refuses what a robot would refuse before it runs any of the file. */
export function readProtocol(unit: Unit): ProtocolFile {
  // On a robot the file is not the main program, so its `if __name__ == "__main__":` block does not run.
  unit.globals.set("__name__", "builtins");
  return new ProtocolFile(unit);
}
