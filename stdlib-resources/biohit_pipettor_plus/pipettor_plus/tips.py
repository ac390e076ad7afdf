"""Taking, returning and discarding tips, and what they hold."""

from __future__ import annotations

import _biohit
from biohit_pipettor_plus.deck_structure import Labware, PipetteHolder, TipDropzone
from biohit_pipettor_plus.deck_structure.labware_classes.vessel import summary_of
from biohit_pipettor_plus.pipettor_plus.motion import Motion

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Places = list[tuple[int, int]]


class TipHandling(Motion):
    def _require_head(self, multichannel: bool) -> None:
        if bool(self.multichannel) != multichannel:
            raise ValueError(f"this needs a {'multichannel' if multichannel else 'single-channel'} pipettor")

    def _choose(self, rack: PipetteHolder, places: Places | None, occupied: bool) -> tuple[Places, list[Any]]:
        """The first place that will do, with its holders. Tips are taken from the start and returned to the end."""
        count = self.tip_count
        wanted = (
            f"{count} {'tips' if occupied else 'free places'} in a column"
            if count > 1
            else "a tip"
            if occupied
            else "a free place"
        )
        if places is None:
            places = rack.find_runs(count, occupied)[:: 1 if occupied else -1]
        if not places:
            raise ValueError(f"the pipettor needs {wanted}, but finds none in {rack!r}")
        for column, row in places:
            if rack.run_is(column, row, count, occupied):
                return [(column, row)], [rack.get_child_at(column, row + step) for step in range(count)]
        raise RuntimeError(f"the pipettor needs {wanted}, but finds none in {rack!r} at {places}")

    def pick_tips(self, pipette_holder: PipetteHolder, list_col_row: Places | None = None) -> Places:
        if self.has_tips:
            raise ValueError("the pipettor already has tips. Return or discard them first")
        chosen, holders = self._choose(_rack(pipette_holder), list_col_row, True)
        params = self._approach(pipette_holder, holders, pipette_holder.remove_height)
        _biohit.pick_up(self._number, [holder.number for holder in holders])
        self._record("pick_tips", pipette_holder, **params)
        return chosen

    def return_tips(self, pipette_holder: PipetteHolder, list_col_row: Places | None = None) -> Places:
        if not self.has_tips:
            raise ValueError("the pipettor has no tips to return")
        chosen, holders = self._choose(_rack(pipette_holder), list_col_row, False)
        params = self._approach(pipette_holder, holders, pipette_holder.add_height)
        self._drop([holder.number for holder in holders])
        self._record("return_tips", pipette_holder, **params)
        return chosen

    def pick_multi_tips(self, pipette_holder: PipetteHolder, list_col_row: Places | None = None) -> Places:
        self._require_head(True)
        return self.pick_tips(pipette_holder, list_col_row)

    def pick_single_tip(self, pipette_holder: PipetteHolder, list_col_row: Places | None = None) -> Places:
        self._require_head(False)
        return self.pick_tips(pipette_holder, list_col_row)

    def return_multi_tips(self, pipette_holder: PipetteHolder, list_col_row: Places | None = None) -> Places:
        self._require_head(True)
        return self.return_tips(pipette_holder, list_col_row)

    def return_single_tip(self, pipette_holder: PipetteHolder, list_col_row: Places | None = None) -> Places:
        self._require_head(False)
        return self.return_tips(pipette_holder, list_col_row)

    def replace_tips(
        self,
        pipette_holder: PipetteHolder,
        pick_pipette_holder: PipetteHolder | None = None,
        return_list_col_row: Places | None = None,
        pick_list_col_row: Places | None = None,
    ) -> dict[str, Places]:
        supply = _rack(pick_pipette_holder or pipette_holder)
        # Found first, so that the tips that go back are not taken again.
        stocked = pick_list_col_row or supply.find_runs(self.tip_count, True)
        returned = self.return_tips(pipette_holder, return_list_col_row or None)
        return {"return": returned, "pick": self.pick_tips(supply, stocked)}

    def discard_tips(self, tip_dropzone: Labware) -> None:
        if not self.has_tips:
            raise RuntimeError("the pipettor has no tips to discard")
        if not isinstance(tip_dropzone, TipDropzone):
            raise ValueError(f"tips are discarded into a TipDropzone, not {tip_dropzone!r}")
        params = self._approach(tip_dropzone, [], tip_dropzone.drop_height_relative)
        self._drop(None)
        self._record("discard_tips", tip_dropzone, **params)

    def check_tips(self) -> None:
        """With `change_tips`, take new tips from the deck's first rack. Without it, tips must be on."""
        rack, dropzones = self.find_labware_by_type("PipetteHolder")[0], self._placed("TipDropzone")
        if not self.change_tips:
            self._require_tips()
        elif self.has_tips and not dropzones:
            self.replace_tips(rack)
        else:
            if self.has_tips:
                self.discard_tips(dropzones[0])
            self.pick_tips(rack)

    def _require_tips(self) -> None:
        if not (self.has_tips or self.change_tips):
            raise ValueError("the pipettor has no tips. Call pick_tips(), or set change_tips")

    def initialize_tips(self) -> None:
        self.has_tips = False

    @property
    def tip_dict(self) -> dict[int, dict[str, float]]:
        return dict(enumerate(_biohit.tip_contents(self._number)))

    def _channels(self, tip_index: int | None) -> list[int]:
        if tip_index is not None and tip_index not in range(self.tip_count):
            raise ValueError(f"the pipettor has no tip {tip_index}; its tips are 0 to {self.tip_count - 1}")
        return list(range(self.tip_count)) if tip_index is None else [tip_index]

    def _adjust(self, tip_index: int | None, volume: float, liquid: str | None) -> None:
        require_positive(volume)
        for channel in self._channels(tip_index):
            _biohit.adjust_tip(self._number, channel, volume, liquid)

    def add_content(self, content_type: str, volume: float, tip_index: int | None = None) -> None:
        if not content_type:
            raise ValueError("the content needs a name")
        self._adjust(tip_index, volume, content_type)

    def remove_content(self, volume: float, tip_index: int | None = None) -> None:
        self._adjust(tip_index, volume, None)

    def get_total_tip_volume(self, tip_index: int | None = None) -> float:
        tips = _biohit.tip_contents(self._number)
        return round(sum((sum(tips[channel].values()) for channel in self._channels(tip_index)), 0.0), 9)

    def get_tip_status(self) -> dict[str, Any]:
        tips, volume = self.tip_dict, self.get_total_tip_volume()
        names = dict.fromkeys(name for tip in tips.values() for name in tip)
        summary = summary_of({name: sum(tip.get(name, 0) for tip in tips.values()) for name in names})
        return {"content_dict": tips, "volume_remaining": volume, "is_empty": volume == 0, "content_summary": summary}


def require_positive(volume: float) -> None:
    if volume <= 0:
        raise ValueError(f"the volume must be above 0, not {volume}")


def _rack(labware: object) -> PipetteHolder:
    if not isinstance(labware, PipetteHolder):
        raise ValueError(f"expected a PipetteHolder, not {labware!r}")
    return labware
