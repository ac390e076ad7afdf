"""OT-2, one channel, a worklist, and settings in JSON as the vendor's protocol library has them."""

import csv
import json
import math
import os

from opentrons import types

metadata = {"apiLevel": "2.13"}

SETTINGS = """{"mount": "right", "diluent": 10.5, "mixes": [2, 5], "is_cooled": true, "note": null}"""
WORKLIST = "\n".join(f"{'ABCDEFGH'[n * 5 % 8]}{n * 7 % 12 + 1},{2 + n % 17}" for n in range(90))


def run(ctx):
    settings = json.loads(SETTINGS)
    if not ctx.is_simulating() and os.path.isfile("tips.json"):
        raise Exception("Reset the tip count")
    rows = [[cell.strip().upper() for cell in row] for row in csv.reader(WORKLIST.splitlines()) if row]
    racks = [
        ctx.load_labware("opentrons_96_tiprack_20ul", str(slot)) for slot in range(4, 5 + math.ceil(len(rows) / 96))
    ]
    cooler = ctx.load_module("temperature module gen2", "1")
    tubes = cooler.load_labware("opentrons_24_aluminumblock_nest_1.5ml_snapcap", "diluent")
    source = ctx.load_labware("nest_96_wellplate_200ul_flat", 2)
    target = ctx.load_labware("corning_384_wellplate_112ul_flat", 3)
    pipette = ctx.load_instrument("p20_single_gen2", settings["mount"], tip_racks=racks)
    pipette.flow_rate.aspirate /= 2
    cooler.set_temperature(4)
    ctx.pause("Open {} tubes".format(len(tubes.columns()[0])))
    pipette.distribute(settings["diluent"] / 2, tubes.wells_by_name()["A1"], target.wells()[: len(rows)])
    for (well, volume), destination in zip(rows, target.wells()):
        pipette.pick_up_tip()
        pipette.aspirate(float(volume), source[well].bottom(0.5))
        pipette.air_gap(1)
        pipette.dispense(pipette.current_volume, destination)
        pipette.mix(*settings["mixes"])
        pipette.move_to(destination.top().move(types.Point(z=-1)))
        pipette.blow_out()
        pipette.touch_tip()
        pipette.drop_tip()
