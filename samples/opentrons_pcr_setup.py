"""An Opentrons protocol: a Flex adds master mix to cooled samples and moves the plate into its thermocycler."""

from opentrons import protocol_api

metadata = {"protocolName": "PCR set-up"}
requirements = {"robotType": "Flex", "apiLevel": "2.20"}


def add_parameters(parameters):
    parameters.add_int(display_name="Columns", variable_name="columns", default=2, minimum=1, maximum=12)


def run(protocol: protocol_api.ProtocolContext):
    columns = protocol.params.columns
    protocol.load_trash_bin("A3")
    cycler = protocol.load_module("thermocyclerModuleV2")
    cooler = protocol.load_module("temperatureModuleV2", "D1")
    plate = cooler.load_adapter("opentrons_96_well_aluminum_block").load_labware(
        "opentrons_96_wellplate_200ul_pcr_full_skirt", label="plate"
    )
    trough = protocol.load_labware("nest_12_reservoir_15ml", "D2", label="trough")
    tips = protocol.load_labware("opentrons_flex_96_tiprack_50ul", "C2", label="tips")
    pipette = protocol.load_instrument("flex_8channel_50", "left", tip_racks=[tips])

    trough["A1"].load_liquid(protocol.define_liquid("master mix"), 2500)
    template = protocol.define_liquid("template")
    for well in plate.wells()[: 8 * columns]:
        well.load_liquid(template, 5)

    cooler.set_temperature(4)
    protocol.comment("Add master mix")
    pipette.transfer(20, trough["A1"], plate.rows()[0][:columns], new_tip="always", mix_after=(1, 15))

    protocol.comment("Amplify")
    cycler.open_lid()
    protocol.move_labware(plate, cycler, use_gripper=True)
    cycler.close_lid()
    cycler.set_lid_temperature(105)
    steps = [{"temperature": 95, "hold_time_seconds": 15}, {"temperature": 60, "hold_time_seconds": 45}]
    cycler.execute_profile(steps=steps, repetitions=30, block_max_volume=25)
    cycler.set_block_temperature(4)
