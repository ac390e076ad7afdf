"""Each kind of labware."""

from biohit_pipettor_plus.deck_structure.labware_classes.individualpipetteholder import IndividualPipetteHolder
from biohit_pipettor_plus.deck_structure.labware_classes.labware import Labware
from biohit_pipettor_plus.deck_structure.labware_classes.pipetteholder import PipetteHolder
from biohit_pipettor_plus.deck_structure.labware_classes.plate import Plate
from biohit_pipettor_plus.deck_structure.labware_classes.reservoir import Reservoir
from biohit_pipettor_plus.deck_structure.labware_classes.reservoirHolder import ReservoirHolder
from biohit_pipettor_plus.deck_structure.labware_classes.stack import Stack
from biohit_pipettor_plus.deck_structure.labware_classes.tipdropzone import TipDropzone
from biohit_pipettor_plus.deck_structure.labware_classes.well import Well

__all__ = [
    "IndividualPipetteHolder",
    "Labware",
    "PipetteHolder",
    "Plate",
    "Reservoir",
    "ReservoirHolder",
    "Stack",
    "TipDropzone",
    "Well",
]
