"""A LINQ workflow: read each plate on either reader, keep the bright ones and discard the rest."""

from linq.labware import Labware, LabwareLocation, LabwareType, SlotRange
from linq.parameters import IntegerParameterDefinition, ParameterReference
from linq.task import ActionTask, Inputs, LabwareOutput, SlotFillingRule, StoredLabware
from linq.workcell import Instrument, TransportMatrix, TransportPath, Workcell
from linq.workflow import TimeConstraint, TimeConstraintType, Workflow

hotel = Instrument(id="hotel", name="Hotel", type="hotel", bench=1, driver="liconic_lpx110_v1", capacity=40)
others = [
    Instrument(id="arm", name="Arm", type="transport", bench=1, driver="automata_transport_v1"),
    Instrument(id="dispenser", name="Dispenser", type="dispenser", bench=1, driver="dispenser_v1"),
    Instrument(id="reader_a", name="Reader A", type="reader", bench=2, driver="reader_v1"),
    Instrument(id="reader_b", name="Reader B", type="reader", bench=2, driver="reader_v1"),
    Instrument(id="bin", name="Bin", type="bin", bench=2, driver="none", is_slotless_container=True),
]
transport = TransportMatrix(default_transport_time=15, paths=[TransportPath(source=1, destination=2, time=25)])
plate = Labware(
    id="plate",
    labware_type=LabwareType(id="microplate_96"),
    starting_location=LabwareLocation(instrument=hotel, slot=SlotRange(start_slot=1, end_slot=20)),
)
workflow = Workflow(
    workcell=Workcell(instruments=[hotel, *others], transport_matrix=transport),
    name="Luminescence screen",
    author="Screening lab",
    description="Substrate, read, sort",
    version="1.0",
    scheduler_version="1",
    labware_types=[plate.labware_type],
    labware=[plate],
    parameter_definitions=[IntegerParameterDefinition(id="plates", name="Plates", default=2, minimum=1, maximum=20)],
    batches=ParameterReference(parameter_id="plates"),
)

unload = ActionTask(
    id="unload",
    instrument_type="hotel",
    action="unload",
    time_estimate=20,
    labware_sources=[StoredLabware(plate, slot=1)],
    labware_outputs=[LabwareOutput(plate, slot=0)],
)
dispense = ActionTask(
    id="add_substrate",
    instrument_type="dispenser",
    action="dispense",
    time_estimate=40,
    inputs=Inputs(volume=25),
    labware_sources=[unload.forward(labware=plate)],
)
read = ActionTask(
    id="read", instrument_type="reader", action="read", time_estimate=300, labware_sources=[dispense.forward(output=0)]
)
upper_shelves = SlotFillingRule(SlotRange(start_slot=21, end_slot=40))
keep = ActionTask(
    id="keep",
    instrument_type="hotel",
    action="load",
    time_estimate=20,
    labware_sources=[read.forward(labware=plate, destination_slot=upper_shelves)],
)
discard = ActionTask(id="discard", instrument_type="bin", action="drop", labware_sources=[read.forward(labware=plate)])

for task in (unload, dispense, read):
    workflow.add_task(task)
workflow.If(read.out("signal") > 0.5).Then(keep).Else(discard)
workflow.time_constraints.append(
    TimeConstraint(
        id="signal_fades",
        constraint_type=TimeConstraintType.END_TO_START,
        start_task=dispense,
        end_task=read,
        min_duration=None,
        max_duration=60,
    )
)
