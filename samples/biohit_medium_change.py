"""Change the medium of a 48-well plate on a Biohit Roboline, a column at a time."""

from biohit_pipettor_plus.deck_structure import (
    Deck,
    IndividualPipetteHolder,
    PipetteHolder,
    Plate,
    Reservoir,
    ReservoirHolder,
    Slot,
    TipDropzone,
    Well,
)
from biohit_pipettor_plus.pipettor_plus.pipettor_plus import PipettorPlus

COLUMNS = 3
VOLUME = 300

deck = Deck((0, 400), (0, 200), "deck", range_z=200)
deck.add_slots([Slot((130 * n, 130 * n + 128), (0, 86), 200, f"slot{n + 1}") for n in range(3)])
deck.add_slots([Slot((0, 128), (100, 186), 200, "slot4")])

well = Well(16, 8, 12, content={"spent medium": 400}, capacity=900)
plate = Plate(120, 80, 30, 6, 8, well, add_height=10, remove_height=1, x_spacing=18, y_spacing=9, labware_id="plate")
troughs = ReservoirHolder(120, 80, 60, 4, 1, add_height=45, remove_height=5, x_spacing=30, labware_id="troughs")
troughs.place_reservoir([1], Reservoir(28, 78, 50, content={"fresh medium": 20_000}))
troughs.place_reservoir([4], Reservoir(28, 78, 50, content={"waste": 0}))
tips = PipetteHolder(110, 75, 100, 12, 8, IndividualPipetteHolder(7, 7, 1), x_spacing=9, y_spacing=9, labware_id="tips")
bin_ = TipDropzone(60, 60, 40, labware_id="bin")

deck.add_labware(tips, "slot1", min_z=0)
deck.add_labware(plate, "slot2", min_z=0)
deck.add_labware(troughs, "slot3", min_z=0)
deck.add_labware(bin_, "slot4", min_z=0)

pipettor = PipettorPlus(1000, multichannel=True, deck=deck)
columns = [(column, 0) for column in range(COLUMNS)]

pipettor.pick_tips(tips)
pipettor.remove_medium(plate, columns, VOLUME, troughs, (3, 0))
pipettor.discard_tips(bin_)

pipettor.pick_tips(tips)
pipettor.add_medium(troughs, (0, 0), VOLUME, plate, columns)
pipettor.discard_tips(bin_)
pipettor.home()
