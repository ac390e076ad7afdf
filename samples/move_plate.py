"""Script style: no class and no imports. Each resource is named after its variable."""

arm = DeviceResource()
hotel = DeviceResource()
sealer = DeviceResource()
plate = LabwareResource()

arm.move(plate, source=hotel.shelf1, target=sealer.nest)
sealer.seal(plate, temperature=165, duration=4)
arm.move(plate, source=sealer.nest, target=hotel.shelf2)
