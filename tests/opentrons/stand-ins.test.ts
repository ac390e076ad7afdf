import { expect, test } from "vitest";
import { errorsOf, traceOf } from "../support/run.ts";
import { commandsNamed } from "./deck-cases.ts";
import { expectPipettingRefusal, pipetting } from "./pipetting-cases.ts";

test("arange has numpy's values and texts", async () => {
  const steps = [
    "import numpy as np",
    "print(list(np.arange(1, 1.35, 0.1)), repr(np.arange(2, 0, -0.5)), np.arange(8, 11), np.arange(0, 3e-5, 1e-5))",
    "print(round(np.arange(2.675, 3)[0], 2), isinstance(np.arange(3)[2], int), 'abc'[np.arange(3)[2] - 1])",
  ];
  expect((await pipetting("OT-2 2.13", steps.join("; "))).output.split("\n")).toEqual([
    "[1.0, 1.1, 1.2000000000000002, 1.3000000000000003] array([2. , 1.5, 1. , 0.5]) [ 8  9 10] [0.e+00 1.e-05 2.e-05]",
    "2.68 False b",
    "",
  ]);
});

test("a thread may blink the lights until it is told to stop", async () => {
  const result = await traceOf(`
    import threading
    metadata = {"apiLevel": "2.13"}
    def blink(hardware, stop):
        while True:
            hardware.set_lights(rails=True)
            if stop.wait(timeout=1):
                break
    def run(ctx):
        stop = threading.Event()
        thread = threading.Thread(target=blink, args=(ctx._hw_manager.hardware, stop))
        thread.start()
        ctx.pause()
        stop.set()
        thread.join()`);
  expect([result.ok, ...result.commands.map(({ action }) => action)]).toEqual([
    true,
    "wait_for_resume",
    "set_rail_lights",
  ]);
});

test("a pick-up current goes with the tips that are picked up under it", async () => {
  const steps = [
    "inner = p._hw_manager.hardware._attached_instruments[pip._implementation.get_mount()]",
    "usual = inner.config.pick_up_current",
    "inner.update_config_item('pick_up_current', 0.1); pip.pick_up_tip().drop_tip()",
    "inner.update_config_item({'pick_up_current': usual}); pip.pick_up_tip()",
  ];
  const result = await pipetting("OT-2 2.13 p300_multi_gen2", steps.join("; "));
  expect(commandsNamed(result, "pick_up_tip").map(({ params }) => params.pick_up_current)).toEqual([0.1, undefined]);
});

test.each([
  ["OT-2 2.13", "import numpy; numpy.linspace(0, 1)", /numpy.linspace. Of numpy it has only arange/],
  ["OT-2 2.13", "import numpy; numpy.arange(3) * 2", /whole numpy arrays/],
  ["OT-2 2.13", "import threading; def work(): pip.home(); threading.Thread(target=work).start()", /only blink/],
  ["OT-2 2.13", "import threading; def work(): pip.done = True; threading.Thread(target=work).start()", /only blink/],
  ["OT-2 2.13", "import subprocess; subprocess.run('mpg123')", /cannot start programs/],
  ["OT-2 2.13", "hasattr(p._hw_manager.hardware, '_backend')", /hardware._backend, which is private/],
])("%s names what it lacks: %s", expectPipettingRefusal);

test("other protocols still find no numpy", async () => {
  expect(errorsOf(await traceOf("import numpy"))).toEqual([expect.stringContaining("No module named 'numpy'")]);
});
