from pythonlab.resource import LabwareResource
from pythonlab.resources.services import IncubatorServiceResource, MoverServiceResource, PlateReaderServiceResource

STEPS = 10_000

arm, incubator, reader = MoverServiceResource(), IncubatorServiceResource(), PlateReaderServiceResource()
plates = [LabwareResource(lidded=True) for _ in range(100)]
for turn in range(STEPS // 4):
    plate = plates[turn % len(plates)]
    arm.move(plate, incubator, lidded=True)
    incubator.incubate(plate, duration=600, temperature=37)
    arm.move(plate, reader, lidded=False)
    reader.single_read(plate, wavelengths=[600])
