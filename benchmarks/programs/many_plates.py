"""Twenty steps for each plate, on shared devices, with five tight windows. Its lab is many_plates.yaml."""

from pythonlab.resource import LabwareResource
from pythonlab.resources.services.analysis import PlateReaderServiceResource
from pythonlab.resources.services.incubation import IncubatorServiceResource
from pythonlab.resources.services.labware_storage import LabwareStorageResource
from pythonlab.resources.services.moving import MoverServiceResource
from pythonlab.resources.services.sealer import PlateSealerServiceResource
from pythonlab.resources.services.washer_dispenser import WasherDispenserServiceResource

PLATES = 100

hotel = LabwareStorageResource(name="Hotel")
arm = MoverServiceResource(name="Arm")
dispenser = WasherDispenserServiceResource(name="Dispenser")
washer = WasherDispenserServiceResource(name="Washer")
incubator = IncubatorServiceResource(name="Incubator")
sealer = PlateSealerServiceResource(name="Sealer")
any_reader = PlateReaderServiceResource(name=None)

for number in range(PLATES):
    plate = LabwareResource(name=f"plate_{number}")
    plate.set_start_position(hotel, number)
    arm.read_barcode(plate)
    for reagent in ("antibody", "substrate"):
        arm.move(plate, dispenser)
        dispenser.dispense(plate, volume=50, reagent=reagent, duration=40 + 5 * (number % 7))
        plate.max_wait(30)
        arm.move(plate, incubator)
        incubator.incubate(plate, duration=900 + 300 * (number % 3), temperature=37, label=reagent)
        arm.move(plate, washer)
        washer.wash(plate, duration=90, relations=[("max_wait", reagent, [120])])
    arm.move(plate, hotel)
    arm.move(plate, any_reader)
    any_reader.single_read(plate, wavelengths=[450], duration=240 + 11 * (number % 5))
    plate.max_wait(60)
    arm.move(plate, sealer)
    sealer.seal_plate(plate, temperature=160, seal_duration=2)
    arm.read_barcode(plate)
    arm.move(plate, hotel)
