// `run_process`. A file's process runs when the file ends, but cells have no end.
import {
  call,
  type Kwargs,
  None,
  nativeFunction,
  PyType,
  str,
  typeError,
  typeName,
  typeOf,
  type Value,
} from "../../python/core/index.ts";
import { translateWorkflow, workflows } from "../linq/workflows.ts";
import { performProcess } from "../pythonlab/process.ts";
import { run } from "../run.ts";

export let timesRunByHand = 0;

const isProcessClass = (value: Value): value is PyType =>
  value instanceof PyType && value.mro.slice(1).some(({ name }) => name === "PLProcess");

export const isRunnable = (value: Value): boolean => isProcessClass(value) || workflows.includes(value);

function runWorkflowWith(workflow: Value, given: Kwargs): void {
  if (run.isLive && given.get("mock") === true)
    throw typeError(
      "mock=True puts made-up results in place of the instruments'. Use it in a dry run, or with lpdl run",
    );
  const unused = new Set(given.keys());
  const take = nativeFunction("take(name, usual, kind)", (name, usual) => {
    unused.delete(str(name));
    return given.get(str(name)) ?? usual;
  });
  translateWorkflow(workflow, take, () => {
    const [unknown] = unused;
    if (unknown !== undefined) throw typeError(`the workflow has no parameter '${unknown}'`);
  });
}

export function runByHand(args: Value[], parameters: Kwargs | undefined): Value {
  const [subject] = args;
  if (args.length !== 1) throw typeError("run_process() takes one process or workflow, and its parameters by name");
  const isMade = isProcessClass(typeOf(subject));
  if (!isMade && !isRunnable(subject))
    throw typeError(`run_process() takes a subclass of PLProcess or a workflow, not ${typeName(subject)}`);
  if (isMade && parameters?.size) throw typeError("this process has been made, so it is too late for parameters");
  timesRunByHand++;
  if (isMade) performProcess(subject);
  else if (isProcessClass(subject)) performProcess(call(subject, [], parameters));
  else runWorkflowWith(subject, parameters ?? new Map());
  return None;
}
