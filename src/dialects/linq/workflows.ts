// Finding the file's workflow, and having it turned into commands.
import { Halt } from "../../common/limits.ts";
import { didYouMean } from "../../common/nearest-name.ts";
import { callMethod, getAttribute, None, nativeFunction, str, type Value } from "../../python/core/index.ts";
import { importer } from "../../python/imports/importer.ts";
import type { Parameters } from "../parameters.ts";
import { hasProcessClass } from "../pythonlab/process.ts";
import { run } from "../run.ts";

export const workflows: Value[] = [];

const nameOf = (workflow: Value): string => str(getAttribute(workflow, "name"));

/** A file that also has a pythonLab process must say which it means. */
export function hasWorkflow(wanted: string | undefined): boolean {
  if (workflows.length === 0 || !hasProcessClass()) return workflows.length > 0;
  if (wanted !== undefined) return workflows.map(nameOf).includes(wanted);
  throw new Halt("process", "the file has both a workflow and a process class. Choose one by name with --process");
}

export function runWorkflow(wanted: string | undefined, parameters: Parameters): void {
  const names = workflows.map(nameOf);
  const chosen = wanted === undefined ? workflows : workflows.filter((_, index) => names[index] === wanted);
  const listed = names.map((name) => JSON.stringify(name)).join(", ");
  if (chosen.length === 0)
    throw new Halt(
      "usage",
      `--process ${wanted}: the file has no workflow of that name${didYouMean(wanted ?? "", names) || `. It has ${listed}`}`,
    );
  if (chosen.length > 1)
    throw new Halt("process", `the file makes ${names.length} workflows: ${listed}. Choose one by name with --process`);
  const take = nativeFunction(
    "take(name, usual, kind)",
    (name, usual, kind) => parameters.take(str(name), usual, str(kind)) ?? usual,
  );
  translateWorkflow(chosen[0], take, () => parameters.refuseUnknown());
}

/** `take` gives the value of each of its parameters. `refuseUnknown` is called once all have been taken. */
export function translateWorkflow(workflow: Value, take: Value, refuseUnknown: () => void): void {
  run.process = { name: nameOf(workflow), class: "Workflow", priority: 10 };
  const finish = nativeFunction("finish()", () => {
    refuseUnknown();
    return None;
  });
  callMethod(importer.load("linq._run"), "run", [workflow, take, finish]);
}
