// The arguments of a call and the parameters of a function, and the order that each must keep.
import type { Arguments, Parameter, Parameters } from "./ast.ts";
import type { Branch } from "./concrete-tree.ts";
import { readComprehension, readItem } from "./displays.ts";
import { readExpression, readOptional } from "./expressions.ts";
import { SyntaxFault } from "./faults.ts";
import type { Reader } from "./reader.ts";
import { checkBindable } from "./targets.ts";

export function readArguments(reader: Reader, list: Branch | undefined): Arguments {
  const result: Arguments = { args: [], keywords: [] };
  const { args, keywords } = result;
  let names: Set<string> | undefined;
  let hasUnpackedKeywords = false;
  for (const branch of list?.children ?? []) {
    const { rule, children } = branch;
    if (rule === "Keyword") {
      const keyword = readExpression(reader, children[0]);
      if (keyword.kind !== "Name")
        throw new SyntaxFault("a keyword must be a plain name; to compare, write '=='", keyword);
      names ??= new Set();
      if (names.has(keyword.id)) throw new SyntaxFault(`the keyword '${keyword.id}' is given twice`, keyword);
      names.add(checkBindable(keyword).id);
      keywords.push({ name: keyword.id, value: readExpression(reader, children[1]) });
    } else if (rule === "DoubleStarArgument") {
      hasUnpackedKeywords = true;
      keywords.push({ name: undefined, value: readExpression(reader, children[0]) });
    } else {
      const argument =
        rule === "Comprehension" ? readComprehension(reader, branch, "generator", branch) : readItem(reader, branch);
      if (argument.kind === "Starred" ? hasUnpackedKeywords : keywords.length > 0) {
        throw new SyntaxFault("a positional argument cannot follow a keyword argument", branch);
      }
      if (rule === "Comprehension" && list?.children.length !== 1) {
        throw new SyntaxFault(
          "a generator expression needs its own parentheses unless it is the only argument",
          branch,
        );
      }
      args.push(argument);
    }
  }
  return result;
}

function readParameter(reader: Reader, { children }: Branch, seen: Set<string>): Parameter {
  const name = checkBindable(reader.name(children[0]));
  if (seen.has(name.id)) throw new SyntaxFault(`the parameter '${name.id}' is named twice`, name);
  seen.add(name.id);
  const annotation = children[1]?.rule === "Annotation" ? readExpression(reader, children[1].children[0]) : undefined;
  return { name, annotation, default: readOptional(reader, children[annotation ? 2 : 1]) };
}

export function readParameters(reader: Reader, list: Branch | undefined): Parameters {
  const result: Parameters = {
    positional: [],
    positionalOnlyCount: 0,
    rest: undefined,
    keywordOnly: [],
    keywordRest: undefined,
  };
  const seen = new Set<string>();
  let star: Branch | undefined;
  for (const branch of list?.children ?? []) {
    if (result.keywordRest) throw new SyntaxFault("no parameter may follow the one with '**'", branch);
    if (branch.rule === "Slash") {
      reader.needs("3.8", "'/' among parameters", branch);
      if (star || result.positionalOnlyCount > 0 || result.positional.length === 0) {
        throw new SyntaxFault("'/' may stand once, after a parameter and before '*'", branch);
      }
      result.positionalOnlyCount = result.positional.length;
    } else if (branch.rule === "StarParameter") {
      if (star) throw new SyntaxFault("'*' may stand only once among parameters", branch);
      star = branch;
      if (branch.children.length > 0) result.rest = readParameter(reader, branch, seen);
    } else if (branch.rule === "DoubleStarParameter") {
      result.keywordRest = readParameter(reader, branch, seen);
    } else {
      const parameter = readParameter(reader, branch, seen);
      if (!star && !parameter.default && result.positional.at(-1)?.default) {
        throw new SyntaxFault(
          `'${parameter.name.id}' needs a default, because the parameter before it has one`,
          branch,
        );
      }
      (star ? result.keywordOnly : result.positional).push(parameter);
    }
  }
  if (star && !result.rest && result.keywordOnly.length === 0)
    throw new SyntaxFault("a named parameter must follow a bare '*'", star);
  return result;
}
