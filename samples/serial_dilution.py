"""Dilute a dye in twofold steps across a plate, eight rows at once, and read it."""

from pythonlab.process import PLProcess
from pythonlab.resource import LabwareResource
from pythonlab.resources.services.analysis import PlateReaderServiceResource
from pythonlab.resources.services.moving import MoverServiceResource
from pythonlab.resources.services.pipetting import PipetteServiceResource


class SerialDilution(PLProcess):
    def __init__(self, dilutions=4, volume=100):
        self.dilutions = dilutions
        self.volume = volume
        super().__init__()

    def create_resources(self):
        self.tips = LabwareResource(proc=self, name="tips", definition="opentrons_96_tiprack_300ul")
        self.trough = LabwareResource(proc=self, name="trough", definition="nest_12_reservoir_15ml")
        self.plate = LabwareResource(
            proc=self, name="plate", definition="corning_96_wellplate_360ul_flat", filled=False
        )
        self.robot = PipetteServiceResource(
            proc=self, name="Robot", channels=8, min_volume=20, max_volume=300, tip_racks=[self.tips]
        )
        self.arm = MoverServiceResource(proc=self, name="Arm")
        self.reader = PlateReaderServiceResource(proc=self, name="Reader")

    def init_service_resources(self):
        super().init_service_resources()
        for slot, labware in enumerate([self.tips, self.trough, self.plate], start=1):
            labware.set_start_position(self.robot, slot)
        self.trough["A1"].fill("buffer", 10_000)
        for well in self.plate.columns()[0]:
            well.fill("dye", 2 * self.volume)

    def process(self):
        series = self.plate.rows()[0][: self.dilutions + 1]
        self.robot.transfer(self.trough["A1"], series[1:], self.volume, new_tip="once")
        self.robot.transfer(series[:-1], series[1:], self.volume, new_tip="once", mix_after=self.volume)
        self.robot.transfer(series[-1], self.trough["A12"], self.volume)
        self.arm.move(self.plate, self.reader)
        self.reader.single_read(self.plate, wavelengths=[520])
