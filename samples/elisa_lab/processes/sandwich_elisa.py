"""A chemiluminescent sandwich ELISA on the plates of a CSV file. The signal fades, so it is read within a window."""

import csv
from pathlib import Path

from elisa_lab.workcell import WorkcellProcess
from pythonlab.resource import LabwareResource

MINUTES = 60
PLATE_LIST = Path(__file__).parent.parent / "plate_maps" / "plates.csv"


class SandwichElisa(WorkcellProcess):
    def __init__(self, binding_minutes=60, washes=3):
        self.binding_minutes = binding_minutes
        self.washes = washes
        super().__init__(priority=2)

    def create_resources(self):
        super().create_resources()
        with open(PLATE_LIST, newline="") as table:
            self.plates = [
                LabwareResource(proc=self, name=row["barcode"], wells=int(row["wells"]))
                for row in csv.DictReader(table)
            ]

    def init_service_resources(self):
        super().init_service_resources()
        for plate in self.plates:
            plate.set_start_position(self.hotel, self.hotel.next_free_position)

    def add(self, plate, reagent, **timing):
        self.arm.move(plate, self.washer)
        self.washer.wash(plate, cycles=self.washes)
        self.washer.dispense(plate, volume=100, reagent=reagent, **timing)

    def process(self):
        for plate in self.plates:
            self.add(plate, "detection antibody")
            self.arm.move(plate, self.any_shaker)
            self.any_shaker.shake_plate(plate, duration=self.binding_minutes * MINUTES, frequency=450)

            substrate_added = f"substrate_{plate.name}"
            self.add(plate, "substrate", label=substrate_added)
            self.arm.move(plate, self.luminometer)
            self.luminometer.read_glow(
                plate,
                integration_time=0.5,
                wells=plate.kwargs["wells"],
                relations=[("min_wait", substrate_added, [2 * MINUTES]), ("max_wait", substrate_added, [5 * MINUTES])],
            )
            self.arm.move(plate, self.hotel)
