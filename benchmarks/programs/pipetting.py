"""Pool 384 distinct samples, and spread the pools, so that wells come to hold every sample."""

from pythonlab.resource import LabwareResource
from pythonlab.resources.services.pipetting import PipetteServiceResource

STEPS = 10_000

samples = LabwareResource(definition="corning_384_wellplate_112ul_flat", filled=False)
pools = LabwareResource(definition="corning_384_wellplate_112ul_flat", filled=False)
tips = LabwareResource(definition="opentrons_96_tiprack_20ul")
robot = PipetteServiceResource(min_volume=1, max_volume=20, tip_racks=[tips])

sources, targets = samples.wells(), pools.wells()
for number, well in enumerate(sources):
    well.fill(f"sample {number}", 60)

robot.pick_up_tip()
for step in range(STEPS // 2):
    sweep, index = divmod(step, 384)
    # Liquid goes to and fro between the plates, to other wells each time.
    source, target = (targets, sources) if sweep % 2 else (sources, targets)
    robot.aspirate(source[index], 10)
    robot.dispense(target[(index * 5 + sweep * sweep) % 384], 10)
