import { type Trace, type TraceOptions, trace } from "../../src/index.ts";
import { describePlace } from "../../src/lab/places.ts";
import { dedent } from "../support/run.ts";

const WORKCELL = `
from linq.client import Linq
from linq.hooks import *
from linq.labware import *
from linq.parameters import *
from linq.task import *
from linq.utils import get_latest_scheduler_version
from linq.workcell import *
from linq.workflow import *

def instrument(id, type=None, bench=1, driver="plain", **others):
    return Instrument(id=id, name=id, type=type or id, bench=bench, driver=driver, **others)

hotel = instrument("hotel", driver="liconic_lpx110_v1", capacity=30)
shelf = instrument("shelf", capacity=30)
deck = instrument("deck", capacity=3)
cell = Workcell(
    instruments=[
        hotel, shelf, deck, instrument("arm", "transport"), instrument("spinner", bench=2), instrument("decapper"),
        instrument("left", "reader", mappings=["ALL", "uv"]), instrument("right", "reader"),
        instrument("bin", is_slotless_container=True),
    ],
    transport_matrix=TransportMatrix(default_transport_time=10, paths=[TransportPath(source=1, destination=2, time=25)]),
)
flat = LabwareType(id="flat")

def workflow(**others):
    return Workflow(**{
        "workcell": cell, "name": "test", "author": "", "description": "", "version": "1",
        "scheduler_version": get_latest_scheduler_version(), "labware_types": [flat], "labware": [], **others,
    })

def span(first, last):
    return SlotRange(start_slot=first, end_slot=last)

def on_shelf(id, slot, labware_type=flat, **others):
    start = LabwareLocation(instrument=shelf, slot=slot)
    return Labware(id=id, labware_type=labware_type, starting_location=start, **others)

def task(id, kind, *sources, **others):
    return ActionTask(**{"id": id, "action": id, "instrument_type": kind, "labware_sources": list(sources), **others})
`;

/** Lines count as in `source`: the import shares its first. */
export const filesFor = (source: string) => ({
  "protocol.py": `from cell import *; ${dedent(source)}`,
  "cell.py": WORKCELL,
});

export const linq = (source: string, options: TraceOptions = {}): Promise<Trace> =>
  trace("protocol.py", { ...options, files: { ...filesFor(source), ...options.files } });

export const stepsOf = ({ commands }: Pick<Trace, "commands">): string[] =>
  commands.map(({ action, device, labware, move }) =>
    [action, labware.join("+"), move ? `to ${describePlace(move.to)}` : `on ${device}`].filter(Boolean).join(" "),
  );

/** Each fault with the innermost line of the protocol itself. */
export const faultsIn = ({ diagnostics }: Pick<Trace, "diagnostics">): string[] =>
  diagnostics.map(({ severity, code, at, stack, message }) => {
    const { line } = stack?.findLast(({ file }) => file === "protocol.py") ?? at;
    return `${severity} ${code} ${line}: ${message}`;
  });
