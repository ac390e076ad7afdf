"""The pipettor's own moves, which know nothing of wells."""

from __future__ import annotations

import _biohit
import _liquids
from biohit_pipettor_plus.deck_structure import Deck, Labware
from biohit_pipettor_plus.pipettor_plus.config import channels_in_multi, load_config
from biohit_pipettor_plus.pipettor_plus.robot import Robot

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class AbortException(Exception):
    """`abort_requested` was set."""


class Motion:
    def __init__(
        self,
        tip_volume: int,
        *,
        multichannel: bool,
        initialize: bool = True,
        deck: Deck,
        tip_length: float | None = None,
        mock_pipettor: bool = False,
    ) -> None:
        """A dry run reaches no instrument, whatever `initialize` and `mock_pipettor` say."""
        if tip_volume not in ((1000,) if multichannel else (200, 1000)):
            raise RuntimeError(
                f"tip_volume must be {'1000 with multichannel' if multichannel else '200 or 1000'}, not {tip_volume!r}"
            )
        settings = load_config()
        self.tip_volume, self.multichannel = tip_volume, multichannel
        self.tip_length: float = settings["TIP_LENGTHS"][tip_volume] if tip_length is None else tip_length
        self.tip_count = channels_in_multi() if multichannel else 1
        self.batch_size: int = settings["MAX_BATCH_SIZE"]
        self.change_tips = self.abort_requested = self.pause_requested = False
        self.foc_bat_script_path: str | None = None
        self.foc_plate_name: str | None = None
        self._deck = deck
        self._robot = Robot(deck, tip_volume=tip_volume, multichannel=multichannel, initialize=initialize)
        self._number = _liquids.add_pipette("the pipettor", self.tip_count, 0, tip_volume)
        self._simulation_mode = self._is_closed = False
        # What `aspirate` has drawn for each channel, from a place that is not known.
        self._drawn_blind: float = 0

    @property
    def has_tips(self) -> bool:
        return _biohit.has_tips(self._number)

    @has_tips.setter
    def has_tips(self, are_on: bool) -> None:
        if are_on:
            _biohit.mount_tips(self._number)
        elif self.has_tips:
            self._drop(None)
            _biohit.make_no_step()

    def _drop(self, places: list[int] | None) -> None:
        _biohit.drop_tips(self._number, places)
        self._drawn_blind = 0

    def set_simulation_mode(self, enabled: bool) -> None:
        """While it is on, liquids and tips are followed but the robot gets no commands."""
        self._simulation_mode = enabled

    def close(self) -> None:
        self._is_closed = True

    def _is_moving(self) -> bool:
        """Whether the next step is a real one. Raise if it cannot be made."""
        if self._simulation_mode:
            return False
        if self._is_closed:
            raise RuntimeError("the pipettor has been closed")
        if self.abort_requested:
            self.abort_requested = self.pause_requested = False
            self.home()
            raise AbortException("the run was aborted")
        if self.pause_requested:
            raise RuntimeError("pause_requested is set, and nothing in a dry run can end the pause")
        return True

    def _record(self, action: str, labware: Labware | None = None, **params: Any) -> Any:
        return _biohit.make_no_step() if self._simulation_mode else self._robot.record(action, labware, params)

    def home(self) -> None:
        if self._is_moving():
            self._record("home")

    def move_xy(self, x: float, y: float) -> None:
        if self._is_moving():
            self._record("move_xy", x=x, y=y)

    def move_z(self, z: float) -> None:
        if self._is_moving():
            self._record("move_z", z=z)

    def pick_tip(self, z: float) -> None:
        if not self._is_moving():
            return
        if self.has_tips:
            raise RuntimeError("the pipettor already has a tip")
        _biohit.warn("untracked", "pick_tip() names no rack, so this tip is not counted. pick_tips() does")
        self.has_tips = True
        self._record("pick_tip", z=z)

    def eject_tip(self) -> None:
        if self._is_moving():
            self._drop(None)
            self._record("eject_tip")

    def aspirate(self, volume: float) -> None:
        self._move_plunger("aspirate", "suck", _liquids.microlitres(volume, None))

    def dispense(self, volume: float) -> None:
        self._move_plunger("dispense", "spit", -_liquids.microlitres(volume, None))

    def _move_plunger(self, action: str, better: str, change: float) -> None:
        if not self._is_moving():
            return
        if not self.has_tips:
            raise RuntimeError(f"the pipettor has no tip to {action} with")
        held = self._drawn_blind + sum(_biohit.tip_contents(self._number)[0].values())
        if not -1e-3 <= held + change <= self.tip_volume:
            raise RuntimeError(f"cannot {action} {abs(change):g} µL: the tip holds {held:g} µL of {self.tip_volume} µL")
        _biohit.warn("untracked", f"{action}() names no well, so later volumes leave it out. {better}() does")
        self._drawn_blind += change
        self._record(action, volume=abs(change))

    def measure_foc(self, seconds: int, platename: str | None = None, bat_script_path: str | None = None) -> Any:
        """Go home, wait, and measure. The script lies outside the sandbox, so it is neither looked for nor run."""
        self.foc_bat_script_path = bat_script_path or self.foc_bat_script_path
        plate = platename or self.foc_plate_name
        if not plate:
            raise ValueError("measure_foc() needs a platename, or foc_plate_name to be set")
        if not self.foc_bat_script_path:
            raise ValueError("measure_foc() needs a bat_script_path, or foc_bat_script_path to be set")
        if not self._is_moving():
            return None
        self.home()
        self._record("wait", duration=seconds)
        return self._record("measure_foc", plate=plate, script=self.foc_bat_script_path)

    def find_labware_by_type(self, labware_type: str) -> list[Any]:
        found = self._placed(labware_type)
        if not found:
            raise ValueError(f"no slot of the deck holds a {labware_type}")
        return found

    def _placed(self, class_name: str) -> list[Any]:
        named = [labware for labware in self._deck.labware.values() if type(labware).__name__ == class_name]
        return [labware for labware in named if self._deck.get_slot_for_labware(labware.labware_id) is not None]

    def _approach(self, labware: Labware, vessels: list[Any], height: float) -> dict[str, Any]:
        """Check that the head can go `height` above the vessels' bottom, and return the step's parameters."""
        self._is_moving()
        *_, top = self._robot.place_of(labware)
        ends: list[Any] = [vessels[0], vessels[-1]] if vessels else [labware]
        if any(end.position is None for end in ends):
            raise ValueError(f"{ends[0]!r} has no position, as it was added after {labware!r} went on the deck")
        self._robot.set_out(labware, vessels)
        bottom = top - (vessels[0].size_z if vessels else 0)
        # The package lifts a height below the bottom to 1 mm above it.
        z = self._deck.range_z - bottom - (height if height >= 0 else 1) - (self.tip_length if self.has_tips else 0)
        lowest = load_config()["Z_MAX"]
        if not 0 <= z <= lowest:
            advice = "Lower the labware" if z < 0 else "Raise the labware, or set Z_MAX with save_config()"
            raise ValueError(
                f"to reach {ends[0]!r} the head must go to z = {z:g} mm, but it has 0 to {lowest} mm. {advice}"
            )
        x, y = [round(sum(end.position[axis] for end in ends) / len(ends), 2) for axis in (0, 1)]
        well = {"well": _biohit.well_name(vessels[0].column, vessels[0].row)} if vessels else {}
        return {**well, "x": x, "y": y, "z": round(z, 2)}
