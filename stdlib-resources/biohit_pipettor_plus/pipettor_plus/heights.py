"""How far above a vessel's bottom the tips work."""

from __future__ import annotations

import math

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


# Tips dispense this many mm above the surface.
CLEARANCE = 5


def surface_height(vessel: Any, volume: float) -> float:
    """A microlitre is a cubic millimetre."""
    shape, radius = vessel.shape.lower(), min(vessel.size_x, vessel.size_y) / 2
    circle = math.pi * radius**2
    if shape == "conical":
        height = (3 * volume * vessel.size_z**2 / circle) ** (1 / 3)
    elif shape == "u_bottom":
        bowl = circle * radius * 2 / 3
        height = radius * min(1, volume / bowl) + max(0, volume - bowl) / circle
    else:
        height = volume / (circle if shape == "circular" else vessel.size_x * vessel.size_y)
    return min(height, vessel.size_z)


def working_height(labware: Any, vessel: Any, change: float) -> float:
    """`change` is the volume that the vessel is about to gain. Without a shape, the labware's fixed heights apply."""
    if not vessel.shape:
        return labware.add_height if change > 0 else labware.remove_height
    # The package aims at the level that the step leaves, and half of such a step beyond.
    levels = [surface_height(vessel, max(0, vessel.get_total_volume() + change * times)) for times in (1, 2)]
    return sum(levels) / 2 + (CLEARANCE if change > 0 else 0)
