"""Flex, one channel, a volume of its own for each well."""

requirements = {"robotType": "Flex", "apiLevel": "2.20"}


def run(ctx):
    ctx.load_trash_bin("A3")
    racks = [ctx.load_labware("opentrons_flex_96_tiprack_50ul", slot) for slot in ("B1", "B2")]
    water = ctx.load_labware("nest_12_reservoir_15ml", "C1")["A1"]
    samples = ctx.load_labware("opentrons_96_wellplate_200ul_pcr_full_skirt", "D1")
    plate = ctx.load_labware("opentrons_96_wellplate_200ul_pcr_full_skirt", "D2")
    pipette = ctx.load_instrument("flex_1channel_50", "left", tip_racks=racks)
    volumes = [5 + n * 13 % 30 for n in range(96)]
    pipette.transfer([45 - volume for volume in volumes], water, plate.wells())
    pipette.transfer(volumes, samples.wells(), plate.wells(), new_tip="always", mix_after=(3, 30))
    ctx.move_labware(plate, "C2", use_gripper=True)
