# lpdl plan samples/growth_curve.py --lab samples/lab.yaml --param plates=6
# lpdl run samples/growth_curve.py --lab samples/lab.yaml
description: A small workcell with one arm

devices:
  Hotel: { type: LabwareStorageResource, capacity: 12 }
  Arm: { type: MoverServiceResource, capacity: 1, driver: { use: simulator } }
  Incubator:
    type: IncubatorServiceResource
    capacity: 4
    limits:
      temperature: { min: 4, max: 60 }
      shaking_frequency: { max: 1200, step: 50 }
    driver: { use: simulator }
  Reader:
    type: PlateReaderServiceResource
    capacity: 1
    limits:
      wavelengths: { min: 230, max: 1000 }
    driver:
      use: simulator
      readings: { single_read: 0.8, culture_2.single_read: 0.3 }
  Dispenser:
    type: WasherDispenserServiceResource
    capacity: 1
    limits:
      volume: { min: 0.5, max: 300, unit: µL }
    driver: { use: simulator }
  OT2:
    type: OpentronsServiceResource
    capacity: 12
    process_capacity: 1
    driver: { use: simulator }
