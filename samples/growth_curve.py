"""Grow cultures, read their density, and induce the ones that are ready."""

from pythonlab.process import PLProcess
from pythonlab.resource import LabwareResource
from pythonlab.resources.services.analysis import PlateReaderServiceResource
from pythonlab.resources.services.incubation import IncubatorServiceResource
from pythonlab.resources.services.labware_storage import LabwareStorageResource
from pythonlab.resources.services.moving import MoverServiceResource
from pythonlab.resources.services.washer_dispenser import WasherDispenserServiceResource


class GrowthCurve(PLProcess):
    def __init__(self, plates=2, hours=4.0, ready_at_od=0.6):
        self.plate_count = plates
        self.hours = hours
        self.ready_at_od = ready_at_od
        super().__init__(priority=5)

    def create_resources(self):
        self.hotel = LabwareStorageResource(proc=self, name="Hotel")
        self.arm = MoverServiceResource(proc=self, name="Arm")
        self.incubator = IncubatorServiceResource(proc=self, name="Incubator")
        self.reader = PlateReaderServiceResource(proc=self, name="Reader")
        self.dispenser = WasherDispenserServiceResource(proc=self, name="Dispenser")
        self.plates = [
            LabwareResource(proc=self, name=f"culture_{number + 1}", lidded=True) for number in range(self.plate_count)
        ]

    def init_service_resources(self):
        super().init_service_resources()
        for shelf, plate in enumerate(self.plates):
            plate.set_start_position(self.hotel, shelf)

    def process(self):
        for plate in self.plates:
            self.arm.move(plate, self.incubator)
            self.incubator.incubate(plate, duration=self.hours * 3600, temperature=37, shaking_frequency=600)
            self.arm.move(plate, self.reader, lidded=False)
            density = self.reader.single_read(plate, wavelengths=[600], temperature=37)
            if density > self.ready_at_od:
                plate.max_wait(120)
                self.arm.move(plate, self.dispenser)
                self.dispenser.dispense(plate, volume=10, reagent="IPTG")
            self.arm.move(plate, self.hotel, lidded=True)
