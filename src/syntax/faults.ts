import type { Span } from "./source.ts";

/** The text is not Python. `kind` is the exception that CPython raises for it. */
export class SyntaxFault {
  constructor(
    readonly message: string,
    readonly span: Span,
    readonly kind: "SyntaxError" | "IndentationError" | "TabError" = "SyntaxError",
  ) {}
}

/** The text is nested more deeply than the parser follows. */
export class NestingFault extends SyntaxFault {
  constructor(message: string, at: number) {
    super(message, { from: at, to: at + 1 });
  }
}
