"""The instrument's settings. A change lasts for one run."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


_settings: dict[str, Any] = {
    "Pipettors_in_Multi": 8,
    "Spacing_Between_Adjacent_Pipettor": 2,
    "MAX_BATCH_SIZE": 5,
    "TIP_LENGTHS": {200: 38, 1000: 88},
    "Z_MAX": 103,
}


def load_config() -> dict[str, Any]:
    return dict(_settings)


def save_config(new_cfg: dict[str, Any]) -> None:
    _settings.update(new_cfg)


def channels_in_multi() -> int:
    return int(_settings["Pipettors_in_Multi"])
