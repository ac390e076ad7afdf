"""A job shop from a file in JSPLIB's format. Between stations a plate waits on the shelf, and moves take no time."""

from pythonlab.resource import DeviceResource, LabwareResource

INSTANCE = "instances/ft06"

with open(INSTANCE) as file:
    (_, station_count), *routes = [list(map(int, line.split())) for line in file if line.strip() and line[0] != "#"]

arm = DeviceResource()
shelf = DeviceResource(capacity=len(routes))
stations = [DeviceResource(capacity=1) for _ in range(station_count)]

for number, route in enumerate(routes):
    plate = LabwareResource(name=f"plate_{number}")
    plate.set_start_position(shelf, number)
    for station, duration in zip(route[::2], route[1::2]):
        arm.move(plate, target=stations[station], duration=0)
        stations[station].treat(plate, duration=duration)
        arm.move(plate, target=shelf, duration=0)
