"""An OT-2 or a Flex as one device of a process."""

from __future__ import annotations

import _opentrons
from pythonlab.resources.services.liquid_handling import LiquidHandlerServiceResource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class OpentronsServiceResource(LiquidHandlerServiceResource):
    """Its positions are the deck's slots. `robot_type` is "OT-2" or "Flex"."""

    def __init__(self, *args: Any, robot_type: str = "OT-2", **kwargs: Any) -> None:
        self.robot_type = robot_type
        super().__init__(*args, **kwargs)

    def run_protocol(
        self, protocol: object, parameters: dict[str, object] | None = None, api_level: str | None = None
    ) -> None:
        """Run an imported protocol, or a `run` function.

        Where it loads labware into a slot that holds labware of the process, it gets that piece, as it is.
        """
        _opentrons.run_protocol(self, protocol, api_level, self.robot_type, parameters or {})
