"""Grow a culture, read its density, and give it more time if it is still thin."""

from pythonlab.process import PLProcess
from pythonlab.resource import LabwareResource
from pythonlab.resource.services import (
    IncubatorServiceResource,
    LabwareStorageResource,
    MoverServiceResource,
    PlateReaderServiceResource,
)
from pythonlab.units import degC, minutes

# Change these here, or for one run with --param PLATES=3.
PLATES = 2
READY_AT_OD = 0.6


class FirstProtocol(PLProcess):
    def create_resources(self):
        # The names are those of the devices in lab.yaml.
        self.hotel = LabwareStorageResource(proc=self, name="Hotel")
        self.arm = MoverServiceResource(proc=self, name="Arm")
        self.incubator = IncubatorServiceResource(proc=self, name="Incubator")
        self.reader = PlateReaderServiceResource(proc=self, name="Reader")
        self.plates = [LabwareResource(proc=self, name=f"plate_{number + 1}") for number in range(PLATES)]

    def init_service_resources(self):
        for shelf, plate in enumerate(self.plates):
            plate.set_start_position(self.hotel, shelf)

    def process(self):
        for plate in self.plates:
            self.grow(plate, 60 * minutes)
            self.arm.move(plate, self.reader)
            density = self.reader.single_read(plate, wavelengths=[600], temperature=37 * degC)
            if density < READY_AT_OD:
                self.grow(plate, 30 * minutes)
            self.arm.move(plate, self.hotel)

    def grow(self, plate, duration):
        self.arm.move(plate, self.incubator)
        self.incubator.incubate(plate, duration=duration, temperature=37 * degC)
