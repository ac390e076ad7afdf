import { describe, expect, test } from "vitest";
import { trace } from "../src/index.ts";
import { faultsOf, folderWith, stepsOf, traceOf } from "./support/run.ts";

describe("class style", () => {
  const process = (name: string, base = "PLProcess") =>
    `class ${name}(${base}):\n    def process(self):\n        DeviceResource(name="${name}").beep()\n`;

  test("a process spread over a package runs, with absolute and relative imports", async () => {
    const folder = folderWith({
      "lab/__init__.py": "",
      "lab/base.py": `
        from pythonlab.process import PLProcess
        from .devices import make_arm
        class Base(PLProcess):
            def create_resources(self):
                self.arm, self.plate = make_arm(self), LabwareResource(proc=self, name="p")
            def park(self):
                self.arm.move(self.plate, self.arm.hand1)`,
      "lab/devices.py": "def make_arm(proc):\n    return MoverServiceResource(proc=proc, name='Arm')\n",
      "lab/processes/assay.py": `
        from lab.base import Base
        from ..devices import make_arm
        class Assay(Base):
            def __init__(self):
                self.name = "My assay"
                super().__init__(priority=3)
            def process(self):
                self.park()
        if __name__ == "__main__":
            import laborchestrator`,
    });
    const result = await trace(`${folder}/lab/processes/assay.py`);
    expect(faultsOf(result)).toEqual([]);
    expect(result.process).toEqual({ name: "My assay", class: "Assay", priority: 3 });
    expect(result.commands).toMatchObject([{ device: "Arm", at: { file: `${folder}/lab/base.py`, line: 7 } }]);
    expect(result.implementation.sources.map(({ file }) => file)).toContain(`${folder}/lab/devices.py`);
  });

  test("several classes need --process", async () => {
    const source = process("Wash") + process("Stain");
    expect(faultsOf(await traceOf(source))).toEqual([
      "error process 4: the file defines 2 process classes: Wash, Stain. Choose one with --process, such as --process Wash",
    ]);
    expect(stepsOf(await traceOf(source, { process: "Stain" }))).toEqual(["Stain.beep"]);
    expect(faultsOf(await traceOf(source, { process: "Stian" }))).toEqual([
      expect.stringMatching(/^error usage.*Did you mean 'Stain'\?/),
    ]);
  });

  test("an abstract base in the same file is no rival", async () => {
    const result = await traceOf(`class Base(PLProcess):\n    pass\n${process("Wash", "Base")}`);
    expect(stepsOf(result)).toEqual(["Wash.beep"]);
  });

  test("a file with no process says what to do", async () => {
    expect(faultsOf(await traceOf("x = 1"))).toEqual([
      expect.stringMatching(/^error process.*Define a subclass of PLProcess/),
    ]);
    expect(faultsOf(await traceOf("print(1)"))).toEqual([expect.stringMatching(/^warning process/)]);
  });

  test("a process that the file runs itself is not run twice", async () => {
    expect(stepsOf(await traceOf(`${process("Wash")}Wash().process()`))).toEqual(["Wash.beep"]);
  });

  test("forgetting super().__init__() is named", async () => {
    const result = await traceOf("class P(PLProcess):\n    def __init__(self):\n        pass");
    expect(faultsOf(result)).toEqual([
      "error process 1: P.__init__ must call super().__init__(), which creates the resources",
    ]);
  });
});

describe("--param", () => {
  const source = `
    REST = 15 * 60
    class P(PLProcess):
        def __init__(self, name: str, plates=2, volume=5.0, mix=False, wells=("A1",)):
            print(repr((name, plates, volume, mix, wells, REST)))
            super().__init__()
        def process(self):
            pass`;

  test("text is read as the kind of value that the protocol has there", async () => {
    const result = await traceOf(source, {
      params: { name: "007", plates: 8, volume: "7", mix: "Yes", wells: "['B2']", REST: "2 * 60" },
    });
    expect(result.output).toBe("('007', 8, 7.0, True, ('B2',), 120)\n");
    expect(result.implementation.parameters).toEqual({
      REST: 120,
      name: "007",
      plates: 8,
      volume: 7,
      mix: true,
      wells: ["B2"],
    });
  });

  test.each([
    [{}, "error process 2: P has no default for name. Give --param name=..."],
    [
      { name: "a", plats: "3" },
      "error usage 2: --param plats: the protocol has no such parameter. Did you mean 'plates'?",
    ],
    [
      { name: "a", volume: "7,5" },
      "error usage 2: --param volume=7,5: volume must be a number, with a point for decimals and no comma",
    ],
    [{ name: "a", plates: "many" }, "error usage 2: --param plates=many: plates must be a number"],
    [{ name: "a", mix: "maybe" }, "error usage 2: --param mix=maybe: mix must be true or false"],
  ])("%j is refused", async (params, expected) => {
    expect(faultsOf(await traceOf(source, { params }))).toEqual([expected]);
  });
});

describe("--root and --opaque", () => {
  test("a root adds a folder to import from", async () => {
    const folder = folderWith({
      "protocols/p.py": "import shared_steps\nprint(shared_steps.X)\n",
      "common/shared_steps.py": "X = 5\n",
    });
    expect(faultsOf(await trace(`${folder}/protocols/p.py`))).toEqual([
      expect.stringMatching(/^error import 1:.*'shared_steps'.*--root/),
    ]);
    expect((await trace(`${folder}/protocols/p.py`, { roots: [`${folder}/common`] })).output).toBe("5\n");
  });

  test("an opaque package builds records for devices", async () => {
    const source = "from vendor.steps import Prime, Buffer\nDeviceResource().run(steps=[Prime(3, buffer=Buffer.A)])";
    const { commands } = await traceOf(source, { opaque: ["vendor"] });
    expect(commands[0].params).toEqual({
      steps: [{ class: "vendor.steps.Prime", args: [3], kwargs: { buffer: { class: "vendor.steps.Buffer.A" } } }],
    });
  });

  test.each(["step.volume", "step * 2", "bool(step)", "step == 1"])("and allows nothing else: %s", async (use) => {
    const result = await traceOf(
      `import vendor\nstep = vendor.Prime()\ntry:\n    ${use}\nexcept Exception:\n    pass`,
      { opaque: ["vendor"] },
    );
    expect(faultsOf(result)).toEqual([
      expect.stringMatching(/^error unsupported 4: vendor.Prime is from an opaque package/),
    ]);
  });
});
