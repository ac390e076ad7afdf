"""A pipette whose every tip and microlitre is followed."""

from __future__ import annotations

import _liquids
import _pythonlab
from pythonlab.resource import LabwareResource, ServiceResource
from pythonlab.resource.wells import LabwareWell, paired

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MOST_MIXES = 1000
USUAL_MIXES = 3
# A bare whole number up to this is as likely to count mixes as microlitres.
MOST_LIKELY_MIXES = 10


def _number_of(well: object) -> int:
    if not isinstance(well, LabwareWell):
        raise TypeError(f"expected a well, such as plate['A1'], not {type(well).__name__}")
    return well.number


def _microlitres(volume: float, keywords: dict[str, Any]) -> float:
    return _liquids.microlitres(volume, keywords.pop("unit", None))


def _may_be_count(volume: object) -> bool:
    return isinstance(volume, int) and 0 < volume <= MOST_LIKELY_MIXES


def _mixing(mix_after: Any, unit: str | None) -> tuple[int, Any] | None:
    """How many times to mix, and with what volume."""
    pair: Any = mix_after
    if isinstance(mix_after, (tuple, list)):
        if len(pair) != 2:
            raise ValueError(f"mix_after is (times, volume), such as (3, 50), not {mix_after!r}")
        return pair[0], pair[1]
    if mix_after is True:
        raise ValueError("mix_after needs a volume. Write mix_after=(3, 50) to mix 3 times with 50 µL")
    if unit is None and _may_be_count(mix_after):
        raise ValueError(
            f"mix_after={mix_after} could mean {mix_after} times or {mix_after} µL. Write mix_after=({mix_after}, 50)"
            f" to mix {mix_after} times with 50 µL, or mix_after={mix_after} * uL for the volume"
        )
    return (USUAL_MIXES, mix_after) if mix_after else None


class PipetteServiceResource(ServiceResource):
    """Volumes are µL for each channel. With several channels, a well is the one under the first nozzle."""

    keeps_order = True
    estimates = {"pick_up_tip": 5, "drop_tip": 5, "aspirate": 4, "dispense": 4, "air_gap": 1, "blow_out": 2, "mix": 10}

    def __init__(
        self,
        *args: Any,
        max_volume: float,
        min_volume: float = 0,
        channels: int = 1,
        tip_racks: list[LabwareResource] | None = None,
        **kwargs: Any,
    ) -> None:
        super().__init__(*args, channels=channels, min_volume=min_volume, max_volume=max_volume, **kwargs)
        self.tip_racks = [tip_racks] if isinstance(tip_racks, LabwareResource) else list(tip_racks or [])
        self._number = _liquids.add_pipette(self.name, channels, min_volume, max_volume)
        self._tip_source: LabwareWell | None = None

    def _at(self, well: LabwareWell | None, keywords: dict[str, Any], **params: Any) -> Any:
        return self._step(well.labware if well else [], keywords, well=well and well.name, **params)

    def use_nozzles(self, primary: str | None = None, opposite: str | None = None, **kwargs: Any) -> Any:
        """Use only the rectangle of nozzles between two corners, such as "H1" and "E1"; with neither, all."""
        _liquids.use_nozzles(self._number, primary, opposite)
        return self._step([], {"duration": 0, **kwargs}, primary=primary, opposite=opposite)

    def pick_up_tip(self, well: LabwareWell | None = None, **kwargs: Any) -> Any:
        """From that place, or else the next fresh tips of `tip_racks`."""
        if well is not None:
            _liquids.pick_up(self._number, _number_of(well))
        else:
            racks = [rack.wells() for rack in self.tip_racks]
            found = _liquids.pick_up_next(self._number, [rack[0].number for rack in racks if rack])
            for rack in racks:
                if found is not None and rack and rack[0].number <= found <= rack[-1].number:
                    well = rack[found - rack[0].number]
        self._tip_source = well
        return self._at(well, kwargs)

    def drop_tip(self, well: LabwareWell | None = None, **kwargs: Any) -> Any:
        """Into the waste, or into a place in a rack."""
        _liquids.drop_tips(self._number, None if well is None else _number_of(well))
        return self._at(well, kwargs)

    def return_tip(self, **kwargs: Any) -> Any:
        return self.drop_tip(self._tip_source, **kwargs)

    def aspirate(self, well: LabwareWell, volume: float, **kwargs: Any) -> Any:
        number, volume = _number_of(well), _microlitres(volume, kwargs)
        _liquids.aspirate(self._number, number, volume)
        return self._at(well, kwargs, volume=volume)

    def dispense(self, well: LabwareWell, volume: float | None = None, from_above: bool = False, **kwargs: Any) -> Any:
        """Without a volume, all that the tips hold. `from_above` keeps them out of the liquid."""
        number, volume = _number_of(well), None if volume is None else _microlitres(volume, kwargs)
        _liquids.dispense(self._number, number, volume, from_above)
        return self._at(well, kwargs, volume=volume, from_above=from_above or None)

    def air_gap(self, volume: float, **kwargs: Any) -> Any:
        volume = _microlitres(volume, kwargs)
        _liquids.air_gap(self._number, volume)
        return self._at(None, kwargs, volume=volume)

    def blow_out(self, well: LabwareWell | None = None, **kwargs: Any) -> Any:
        """Empty the tips above a well, or into the waste."""
        _liquids.dispense(self._number, None if well is None else _number_of(well), None, True)
        return self._at(well, kwargs)

    def mix(self, well: LabwareWell, volume: float, repetitions: int = 3, **kwargs: Any) -> Any:
        number = _number_of(well)
        if isinstance(repetitions, (str, float)) or not 1 <= repetitions <= MOST_MIXES:
            raise ValueError(f"repetitions must be a whole number from 1 to {MOST_MIXES}, not {repetitions!r}")
        if "unit" not in kwargs and _may_be_count(volume) and repetitions > 2 * MOST_LIKELY_MIXES:
            doubt = f"this mixes {repetitions} times with {volume} µL. If that is meant, write {volume} * uL"
            _pythonlab.warn("constraint", f"{doubt}; if not, let the two numbers change places")
        volume = _microlitres(volume, kwargs)
        for _ in range(repetitions):
            _liquids.aspirate(self._number, number, volume)
            _liquids.dispense(self._number, number, volume, False)
        return self._at(well, kwargs, volume=volume, repetitions=repetitions)

    def transfer(
        self,
        source: LabwareWell | list[LabwareWell],
        dest: LabwareWell | list[LabwareWell],
        volume: float,
        new_tip: str = "always",
        mix_after: tuple[int, float] | float = 0,
        *,
        unit: str | None = None,
    ) -> None:
        """Wells are paired in order, and a single one serves all. `mix_after` is (times, volume), or a volume."""
        if new_tip not in ("always", "once", "never"):
            raise ValueError(f"new_tip must be 'always', 'once' or 'never', not {new_tip!r}")
        pairs = paired(*[list(end) if isinstance(end, (list, tuple)) else [end] for end in (source, dest)])
        mixing = _mixing(mix_after, unit)
        in_unit: dict[str, Any] = {} if unit is None else {"unit": unit}
        if not pairs:
            _pythonlab.warn("no-effect", "this transfer does nothing, because its list of wells is empty")
        for index, (start, end) in enumerate(pairs):
            if new_tip == "always" or (new_tip == "once" and index == 0):
                self.pick_up_tip()
            self.aspirate(start, volume, **in_unit)
            self.dispense(end, volume, **in_unit)
            if mixing:
                self.mix(end, mixing[1], mixing[0], **in_unit)
            if new_tip == "always" or (new_tip == "once" and index == len(pairs) - 1):
                self.drop_tip()
