import { type FunctionTable, unsupported, variadic } from "../core/index.ts";

/** Functions of `owner` that end the run, saying why. `names` has spaces between them. */
export const refusedFunctions = (owner: string, names: string, reason: string): FunctionTable =>
  Object.fromEntries(
    names.split(" ").map((name) => [
      `${name}(*args, **kwargs)`,
      variadic(() => {
        throw unsupported(`${owner}.${name}(): ${reason}`);
      }),
    ]),
  );
