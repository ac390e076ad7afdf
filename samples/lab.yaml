# lpdl plan samples/growth_curve.py --lab samples/lab.yaml --param plates=6
description: A small workcell with one arm

devices:
  Hotel: { type: LabwareStorageResource, capacity: 12 }
  Arm: { type: MoverServiceResource, capacity: 1 }
  Incubator:
    type: IncubatorServiceResource
    capacity: 4
    limits:
      temperature: { min: 4, max: 60 }
      shaking_frequency: { max: 1200, step: 50 }
  Reader:
    type: PlateReaderServiceResource
    capacity: 1
    limits:
      wavelengths: { min: 230, max: 1000 }
  Dispenser:
    type: WasherDispenserServiceResource
    capacity: 1
    limits:
      volume: { min: 0.5, max: 300, unit: µL }
  OT2: { type: OpentronsServiceResource, capacity: 12 }
