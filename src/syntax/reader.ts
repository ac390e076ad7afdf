import type { Name } from "./ast.ts";
import type { Branch } from "./concrete-tree.ts";
import { SyntaxFault } from "./faults.ts";
import { normalizeName } from "./names.ts";
import type { Span } from "./source.ts";

export interface ParseOptions {
  /** Refuse syntax that came after Python 3.6. */
  readonly only36?: boolean;
  /** Looks up the name in a `\N{...}` escape. */
  readonly characterNamed?: (name: string) => string | undefined;
}

/** What every part of the AST builder needs: the text, and which Python it must be. */
export class Reader {
  constructor(
    readonly text: string,
    readonly options: ParseOptions,
  ) {}

  textOf({ from, to }: Span): string {
    return this.text.slice(from, to);
  }

  name(branch: Branch): Name {
    return { kind: "Name", from: branch.from, to: branch.to, id: normalizeName(this.textOf(branch), branch.from) };
  }

  needs(version: string, feature: string, span: Span): void {
    if (this.options.only36) throw new SyntaxFault(`${feature} needs Python ${version}; it is not Python 3.6`, span);
  }
}
