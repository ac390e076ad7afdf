// @ts-check
// Writes V8's code cache for the guest. It must run with the worker's flags, or V8 would reject the result.
// The protocols below are run first, so that the cache holds the functions that a usual dry run compiles, which is a
// third of a small one's cost. A code cache holds bytecode only, and no state. No other protocol ever runs here.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createContext, Script } from "node:vm";
import { loadTypeScript } from "./load-typescript.mjs";

const WARM_UP = `
from abc import ABC
from pythonlab.process import PLProcess
from pythonlab.resource import DeviceResource, LabwareResource
from pythonlab.resources.services.incubation import IncubatorServiceResource
from pythonlab.resources.services.moving import MoverServiceResource

MINUTES = 60

class WarmUp(PLProcess, ABC):
    def __init__(self, count: int = 2, level=0.5):
        self.count, self.level = count, level
        super().__init__(priority=1)

    def create_resources(self):
        self.arm, self.incubator = MoverServiceResource(proc=self, name="Arm"), IncubatorServiceResource(self)
        self.reader = DeviceResource()
        self.plates = [LabwareResource(proc=self, name=f"plate_{n + 1}", lidded=True) for n in range(self.count)]

    def process(self):
        for index, plate in enumerate(self.plates):
            plate.set_start_position(self.incubator, index)
            self.incubator.incubate(plate, duration=5 * MINUTES, temperature=37)  # a comment
            plate.max_wait(10)
            self.arm.move(plate, self.reader.nest, lidded=False)
            if self.reader.read(plate, wavelengths=[600]) > self.level and not index:
                print("ready", {"plate": plate.name})
            level = self.reader.read(plate)
            if level > self.level:
                plate.min_wait(1)
                self.arm.move(plate, self.incubator)
`;

const { VisibleFiles, labwareFinder, parsedAtBuild, withDefaultLimits } = await loadTypeScript(
  "sandbox/files.ts",
  "sandbox/labware.ts",
  "sandbox/prebuilt.ts",
  "src/common/limits.ts",
);

const parts = readdirSync("dist/guest")
  .filter((name) => name.endsWith(".js"))
  .map((_, number) => new Script(readFileSync(`dist/guest/${number}.js`, "utf8"), { filename: `guest/${number}.js` }));

/** @param {string | Buffer} source */
function warmUpWith(source) {
  const mainPath = "/protocol/warm_up.py";
  const files = { [mainPath]: Buffer.from(source).toString("base64") };
  const job = {
    kind: "trace",
    mainPath,
    mainName: "warm_up.py",
    mainPackage: "",
    roots: ["/protocol"],
    files,
    opaque: [],
    params: {},
    seed: 0,
    isSearching: true,
    limits: withDefaultLimits(),
  };
  const visible = Object.assign(new VisibleFiles(job), {
    findLabware: (/** @type {string} */ request) => labwareFinder(job)(JSON.parse(request)),
  });
  /** @type {import("../sandbox/messages.ts").HostCall} */
  const host = (method, argument) =>
    method === "parsedAtBuild" ? parsedAtBuild(argument) : JSON.stringify(visible[method]?.(argument) ?? null);
  const context = createContext();
  const load = (/** @type {number} */ number) => parts[number].runInContext(context);
  load(0);
  context.guest.start(JSON.stringify(job), host, load);
}

warmUpWith(WARM_UP);
for (const file of [
  "samples/opentrons_pcr_setup.py",
  ...["bead_cleanup", "cherry_picking"].map((name) => `benchmarks/programs/opentrons/${name}.py`),
])
  warmUpWith(readFileSync(file));
for (const [number, part] of parts.entries()) writeFileSync(`dist/guest/${number}.cache`, part.createCachedData());
