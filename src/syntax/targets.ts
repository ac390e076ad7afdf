// What may stand on the left of `=`, after `for` and `as`, and after `del`.
import type { Expression, Name } from "./ast.ts";
import type { Branch } from "./concrete-tree.ts";
import { readItem } from "./displays.ts";
import { SyntaxFault } from "./faults.ts";
import type { Reader } from "./reader.ts";

const DESCRIPTIONS: Partial<Record<Expression["kind"], string>> = {
  Call: "a function call",
  Compare: "a comparison",
  Constant: "a literal",
  Float: "a literal",
  Bytes: "a literal",
  FString: "an f-string",
  Binary: "a calculation",
  Tuple: "a tuple",
  List: "a list",
  Starred: "a starred name outside a list or tuple",
};

export function checkBindable(name: Name): Name {
  if (name.id === "__debug__") throw new SyntaxFault("cannot assign to __debug__", name);
  return name;
}

export function checkSingleTarget(target: Expression, verb: string): Expression {
  if (target.kind === "Name") return verb === "delete" ? target : checkBindable(target);
  if (target.kind === "Attribute" || target.kind === "Subscript") return target;
  throw new SyntaxFault(`cannot ${verb} ${DESCRIPTIONS[target.kind] ?? "this expression"}`, target);
}

function checkTarget(target: Expression, verb: string): Expression {
  if (target.kind !== "Tuple" && target.kind !== "List") return checkSingleTarget(target, verb);
  let stars = 0;
  for (const item of target.items) {
    const isStarred = item.kind === "Starred" && verb !== "delete";
    if (isStarred && ++stars > 1) throw new SyntaxFault("only one name in an assignment may be starred", item);
    checkTarget(isStarred ? item.value : item, verb);
  }
  return target;
}

export const readTarget = (reader: Reader, branch: Branch, verb: "assign to" | "delete" = "assign to"): Expression =>
  checkTarget(readItem(reader, branch), verb);
