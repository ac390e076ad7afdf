"""One chain of commands, so that each waits for the last. With DECIDES, every fourth is read and decided on."""

COMMANDS = 1000
DECIDES = False

device = DeviceResource()
plate = LabwareResource()

for _ in range(COMMANDS // 4):
    device.shake(plate, duration=1, frequency=500)
    device.rest(plate, duration=1)
    level = device.read(plate, duration=1)
    if DECIDES and level > 1:
        device.dilute(plate, duration=1, volume=10)
    else:
        device.feed(plate, duration=1, volume=5)
