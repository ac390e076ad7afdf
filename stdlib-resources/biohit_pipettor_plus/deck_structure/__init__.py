"""The deck, its slots and its labware."""

from biohit_pipettor_plus.deck_structure.deck import Deck
from biohit_pipettor_plus.deck_structure.labware_classes import (
    IndividualPipetteHolder,
    Labware,
    PipetteHolder,
    Plate,
    Reservoir,
    ReservoirHolder,
    Stack,
    TipDropzone,
    Well,
)
from biohit_pipettor_plus.deck_structure.serializable import Serializable
from biohit_pipettor_plus.deck_structure.slot import Slot

__all__ = [
    "Deck",
    "IndividualPipetteHolder",
    "Labware",
    "PipetteHolder",
    "Plate",
    "Reservoir",
    "ReservoirHolder",
    "Serializable",
    "Slot",
    "Stack",
    "TipDropzone",
    "Well",
]
