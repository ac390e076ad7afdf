"""An arm brings each plate to an OT-2, which runs an Opentrons protocol on it, and takes it on to a reader."""

from opentrons_workcell import dilution
from pythonlab.process import PLProcess
from pythonlab.resource import LabwareResource
from pythonlab.resources.services.analysis import PlateReaderServiceResource
from pythonlab.resources.services.labware_storage import LabwareStorageResource
from pythonlab.resources.services.moving import MoverServiceResource
from pythonlab.resources.services.opentrons_robot import OpentronsServiceResource


class DiluteAndRead(PLProcess):
    def __init__(self, plates=2):
        self.plate_count = plates
        super().__init__()

    def create_resources(self):
        self.hotel = LabwareStorageResource(proc=self, name="Hotel")
        self.arm = MoverServiceResource(proc=self, name="Arm")
        self.robot = OpentronsServiceResource(proc=self, name="OT2")
        self.reader = PlateReaderServiceResource(proc=self, name="Reader")
        self.plates = [
            LabwareResource(
                proc=self, name=f"plate_{n + 1}", definition="corning_96_wellplate_360ul_flat", filled=False
            )
            for n in range(self.plate_count)
        ]

    def init_service_resources(self):
        super().init_service_resources()
        for position, plate in enumerate(self.plates):
            plate.set_start_position(self.hotel, position)
            for well in plate.columns()[0]:
                well.fill("dye", 200)

    def process(self):
        for position, plate in enumerate(self.plates):
            # The protocol loads a plate in slot 3, and so gets this one.
            self.arm.move(plate, self.robot, position=3)
            self.robot.run_protocol(dilution, {"dilutions": 2})
            self.arm.move(plate, self.reader)
            self.reader.single_read(plate, wavelengths=[520])
            self.arm.move(plate, self.hotel, position=position)
