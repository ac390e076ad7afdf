"""An ordinary Opentrons protocol: dilute the samples in column 1 in twofold steps across the plate."""

from opentrons import protocol_api

metadata = {"protocolName": "Twofold dilution"}
requirements = {"robotType": "OT-2", "apiLevel": "2.20"}


def add_parameters(parameters):
    parameters.add_int(display_name="Dilutions", variable_name="dilutions", default=3, minimum=1, maximum=11)
    parameters.add_int(display_name="Volume", variable_name="volume", default=100, minimum=20, maximum=150, unit="µL")


def run(protocol: protocol_api.ProtocolContext):
    dilutions, volume = protocol.params.dilutions, protocol.params.volume
    tips = protocol.load_labware("opentrons_96_tiprack_300ul", 1, label="tips")
    trough = protocol.load_labware("nest_12_reservoir_15ml", 2, label="trough")
    plate = protocol.load_labware("corning_96_wellplate_360ul_flat", 3, label="plate")
    pipette = protocol.load_instrument("p300_multi_gen2", "left", tip_racks=[tips])

    buffer = protocol.define_liquid("buffer")
    trough["A1"].load_liquid(buffer, 14_000)

    series = plate.rows()[0][: dilutions + 1]
    protocol.comment("Add buffer")
    pipette.transfer(volume, trough["A1"], series[1:])
    protocol.comment("Dilute")
    pipette.transfer(volume, series[:-1], series[1:], mix_after=(2, volume))
