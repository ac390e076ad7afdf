description: A simulated lab. To drive a real instrument, change its driver.

devices:
  Hotel: { type: LabwareStorageResource, capacity: 12 }
  Arm:
    type: MoverServiceResource
    driver: { use: simulator }
  Incubator:
    type: IncubatorServiceResource
    capacity: 4
    limits:
      temperature: { min: 4, max: 60 }
    driver: { use: simulator }
  Reader:
    type: PlateReaderServiceResource
    capacity: 1
    driver:
      use: simulator
      # Every plate reads 0.8, except the first.
      readings: { single_read: 0.8, plate_1.single_read: 0.3 }
