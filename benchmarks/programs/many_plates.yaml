devices:
  Hotel: { capacity: 1000 }
  Arm: { capacity: 1 }
  Dispenser: { capacity: 1 }
  Washer: { capacity: 1 }
  Incubator: { capacity: 12 }
  Sealer: { capacity: 1 }
  Reader1: { type: PlateReaderServiceResource, capacity: 1 }
  Reader2: { type: PlateReaderServiceResource, capacity: 1 }
