"""OT-2, eight channels, a magnetic module and much mixing."""

from opentrons.types import Point

metadata = {"apiLevel": "2.11"}


def run(ctx):
    magnet = ctx.load_module("magnetic module gen2", 1)
    plate = magnet.load_labware("nest_96_wellplate_2ml_deep")
    trough = ctx.load_labware("nest_12_reservoir_15ml", 2)
    waste = ctx.load_labware("nest_1_reservoir_195ml", 3)["A1"]
    racks = [ctx.load_labware("opentrons_96_tiprack_300ul", slot) for slot in range(4, 10)]
    pipette = ctx.load_instrument("p300_multi_gen2", "left", tip_racks=racks)
    for wash in trough.wells()[:3]:
        for well in plate.rows()[0]:
            pipette.transfer(150, wash, well, mix_after=(10, 100), blow_out=True)
        magnet.engage(height_from_base=6)
        ctx.delay(minutes=3)
        for index, well in enumerate(plate.rows()[0]):
            pipette.transfer(150, well.bottom(1).move(Point(x=2 if index % 2 else -2)), waste.top(), air_gap=20)
        magnet.disengage()
