"""OT-2, one channel, a worklist."""

import csv

metadata = {"apiLevel": "2.13"}

WORKLIST = "\n".join(f"{'ABCDEFGH'[n * 5 % 8]}{n * 7 % 12 + 1},{2 + n % 17}" for n in range(90))


def run(ctx):
    tips = ctx.load_labware("opentrons_96_tiprack_20ul", 1)
    source = ctx.load_labware("nest_96_wellplate_200ul_flat", 2)
    target = ctx.load_labware("corning_384_wellplate_112ul_flat", 3)
    pipette = ctx.load_instrument("p20_single_gen2", "right", tip_racks=[tips])
    for (well, volume), destination in zip(csv.reader(WORKLIST.splitlines()), target.wells()):
        pipette.transfer(float(volume), source[well], destination)
