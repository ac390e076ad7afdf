import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { faultsOf, folderWith, lpdl, ROOT, traceOf } from "../support/run.ts";

test("each command that init suggests works, without a warning", () => {
  const parent = folderWith({});
  const { status, stdout } = lpdl(["init", "new lab/one"], parent);
  expect([status, stdout]).toEqual([0, expect.stringContaining('cd "new lab/one"')]);
  const folder = join(parent, "new lab/one");
  const commands = [...stdout.matchAll(/^ {2}lpdl (.*?) +#/gm)].map(([, line]) => line.split(" "));
  expect(commands.map(([name]) => name)).toEqual(["trace", "plan", "run"]);
  for (const args of commands) {
    const result = lpdl(args[0] === "run" ? [...args, "--store", "store"] : args, folder);
    expect([result.status, result.stdout + result.stderr]).toEqual([0, expect.not.stringMatching(/warning|error/)]);
  }
  const [, schema] = /\$schema=(.*)/.exec(readFileSync(join(folder, "lab.yaml"), "utf8")) ?? [];
  expect(existsSync(join(folder, schema))).toBe(true);
});

test("init overwrites nothing, and says what to add to settings that exist", () => {
  const files = { "protocol.py": "mine", ".lpdl-editor/stubs/a.pyi": "old", "pyproject.toml": "[tool.pyright]\n" };
  const folder = folderWith(files);
  expect(lpdl(["init"], folder).stdout).toMatch(
    /Kept {2}protocol.py.*Wrote lab.yaml.*pyproject.toml:\n {2}stubPath =/s,
  );
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(folder, name), "utf8")).toBe(text);
  expect(existsSync(join(folder, "pyrightconfig.json"))).toBe(false);
  expect(lpdl(["init", "protocol.py"], folder)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/is a file/),
  });
});

test("Pyright accepts the samples with the stubs alone, and finds slips", () => {
  const folder = folderWith({
    "slips.py": `
      from linq.task import ActionTsk
      incubator, plate, bare = IncubatorServiceResource(), LabwareResource(), DeviceResource()
      incubator.incubat(plate, 60)
      plate.max_wiat(5)
      incubator.incubate(plate, duration="long")
      bare.anything(plate, source=incubator.pos1)
      with directly():
          BioShakeResource().shake(plate, 2 * minutes, 500 * rpm)
          plate["A1"].fill("water", 5 * μL)
      `,
  });
  expect(lpdl(["stubs"], folder).status).toBe(0);
  for (const name of ["growth_curve", "move_plate", "serial_dilution", "linq_assay", "biohit_medium_change"])
    cpSync(join(ROOT, `samples/${name}.py`), join(folder, `${name}.py`));
  writeFileSync(join(folder, "starter.py"), readFileSync(join(ROOT, "samples/starter/protocol.py")));
  const pyright = [join(ROOT, "node_modules/pyright/index.js"), "--outputjson"];
  const found: { file: string; rule: string; range: { start: { line: number } } }[] = JSON.parse(
    spawnSync(process.execPath, pyright, { cwd: folder, encoding: "utf8" }).stdout,
  ).generalDiagnostics;
  expect(
    found.map(({ file, range, rule }) => `${file.slice(folder.length + 1)}:${range.start.line + 1} ${rule}`),
  ).toEqual([
    "slips.py:1 reportAttributeAccessIssue",
    "slips.py:3 reportCallIssue",
    "slips.py:4 reportAttributeAccessIssue",
    "slips.py:5 reportArgumentType",
  ]);
});

test("the stubs offer just the names that need no import", async () => {
  const offered = readFileSync(join(ROOT, "dist/stubs/__builtins__.pyi"), "utf8").match(/\S+$/gm) ?? [];
  const result = await traceOf(`
    import builtins, pythonlab
    units = [name for name, value in vars(builtins).items() if type(value).__name__ == "Unit"]
    print(*sorted([*pythonlab.__all__, *units, "directly"]))
    `);
  expect(result.output.trim().split(" "), faultsOf(result).join()).toEqual(offered.toSorted());
});
