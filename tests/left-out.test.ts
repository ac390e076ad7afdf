import { expect, test } from "vitest";
import { faultsOf, traceOf } from "./support/run.ts";

test.each(["numpy", "pandas", "decimal", "socket", "subprocess", "asyncio"])(
  "import %s is an ImportError that names it",
  async (name) => {
    const result = await traceOf(
      `try:\n    import ${name}\nexcept ImportError as error:\n    print(error.name)\nimport ${name}.anything`,
    );
    expect(result.output).toBe(`${name}\n`);
    expect(faultsOf(result)).toEqual([
      expect.stringMatching(new RegExp(`^error import 5: ModuleNotFoundError: No module named '${name}'\\. \\w`)),
    ]);
  },
);

test.each([
  ["2j", "complex numbers"],
  ["complex(1, 2)", "complex numbers"],
  ["(-8) ** 0.5", "complex numbers"],
  ["wait()", "running coroutines"],
  ["input()", "input()"],
])("%s ends the run with its name, whatever is caught", async (source, feature) => {
  const result = await traceOf(`async def wait(): pass\ntry:\n    ${source}\nexcept BaseException:\n    pass`);
  expect(faultsOf(result)).toEqual([expect.stringContaining(`error unsupported 3: lpdl does not support ${feature}`)]);
});
