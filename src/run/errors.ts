import type { Diagnostic } from "../common/diagnostic.ts";

/** A run was not started or resumed, and no device was told to do anything. */
export class RunRefusedError extends Error {
  override readonly name = "RunRefusedError";

  constructor(
    /** `usage`: a file or an id is wrong. `busy`: another run has the device. `faulty`: the protocol or a device. */
    readonly reason: "usage" | "busy" | "faulty",
    message: string,
    readonly diagnostics: Diagnostic[] = [],
  ) {
    super(message);
  }
}
