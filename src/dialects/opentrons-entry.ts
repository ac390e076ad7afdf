// The way into the Opentrons dialect, which costs other protocols nothing: `require` holds it back until its first use.
import type { Unit } from "../python/core/index.ts";
import { importer } from "../python/imports/importer.ts";
import type { Statement } from "../syntax/ast.ts";

export const opentrons = (): typeof import("./opentrons/index.ts") => require("./opentrons/index.ts");

function declaresLevel(statement: Statement): boolean {
  if (statement.kind !== "Assign" || statement.value.kind !== "Dict") return false;
  const [target] = statement.targets;
  if (target.kind !== "Name" || (target.id !== "metadata" && target.id !== "requirements")) return false;
  return statement.value.entries.some(({ key }) => key?.kind === "Constant" && key.value === "apiLevel");
}

export const hasRunFunction = (body: readonly Statement[]): boolean =>
  body.some((statement) => statement.kind === "FunctionDef" && statement.name.id === "run");

export const hasApiLevel = (body: readonly Statement[]): boolean => body.some(declaresLevel);

/** Half of what a protocol needs is enough, so that the error can name the other half. */
export function isMeantForOpentrons({ program, globals }: Unit): boolean {
  const { body } = program.module;
  const hasOtherSign = importer.modules.has("opentrons") || globals.has("metadata") || globals.has("requirements");
  return hasApiLevel(body) || (hasRunFunction(body) && hasOtherSign);
}
