"""Plate shakers with a heater and a latch."""

from pythonlab.constraints import Limit
from pythonlab.resources.instruments.heating import heater_shaker


class HeaterShakerModuleResource(heater_shaker(Limit(37, 95), Limit(200, 3000, step=1))):
    """The Opentrons Heater-Shaker Module."""


class BioShakeResource(heater_shaker(Limit(0, 99), Limit(200, 3000, step=1))):
    """A QInstruments BioShake. Some models have narrower limits, which the driver asks them for."""
