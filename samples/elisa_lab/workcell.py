"""The devices that all of this lab's processes share."""

from abc import ABC, abstractmethod

from pythonlab.process import PLProcess
from pythonlab.resources.services.labware_storage import LabwareStorageResource
from pythonlab.resources.services.moving import MoverServiceResource
from pythonlab.resources.services.shaker import ShakerServiceResource
from pythonlab.resources.services.washer_dispenser import WasherDispenserServiceResource

from .devices import LuminometerResource


class WorkcellProcess(PLProcess, ABC):
    def create_resources(self):
        self.hotel = LabwareStorageResource(proc=self, name="Hotel")
        self.arm = MoverServiceResource(proc=self, name="Arm")
        self.washer = WasherDispenserServiceResource(proc=self, name="Washer")
        self.any_shaker = ShakerServiceResource(proc=self, name=None)
        self.luminometer = LuminometerResource(proc=self, name="Luminometer")

    @abstractmethod
    def process(self): ...
