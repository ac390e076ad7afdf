"""Saves and reads decks. In a dry run the files are in memory."""

from __future__ import annotations

import json
from pathlib import Path

from biohit_pipettor_plus.deck_structure.serializable import Serializable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def get_json_dir() -> Path:
    return Path.home() / "Downloads" / "deck"


def get_json_path() -> Path:
    return get_json_dir() / "pipettor.json"


def _write(path: Path, content: object, indent: int) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(content, indent=indent), encoding="utf-8")


def _stored() -> dict[str, Any]:
    path = get_json_path()
    return json.loads(path.read_text(encoding="utf-8")) if path.exists() else {"_index": {}}


def create_json_file() -> None:
    _write(get_json_path(), _stored(), 4)


def write_json(obj: Serializable) -> None:
    saved, store = obj.to_dict(), _stored()
    name = next(value for field, value in saved.items() if field.endswith("_id"))
    index = store["_index"]
    index[saved["class"]] = list(dict.fromkeys([*index.get(saved["class"], []), name]))
    _write(get_json_path(), {**store, name: saved}, 4)


def list_ids(class_name: str | None = None) -> Any:
    index = _stored()["_index"]
    return index.get(class_name, []) if class_name else index


def read_json(obj_id: str) -> Any:
    if not get_json_path().exists():
        raise FileNotFoundError(
            f"this run has not saved {obj_id!r}, and a dry run cannot see your Downloads folder. "
            "Put the deck's file beside the protocol, and read it with json.load and Deck.from_dict"
        )
    return Serializable.from_dict(_stored()[obj_id])


def save_deck_for_gui(
    deck_object: Serializable,
    filename: str,
    unplaced_labware: list[Serializable] | None = None,
    unplaced_slots: list[Serializable] | None = None,
    available_wells: list[Serializable] | None = None,
    available_reservoirs: list[Serializable] | None = None,
    available_individual_holders: list[Serializable] | None = None,
) -> None:
    spares = {
        "unplaced_labware": unplaced_labware,
        "unplaced_slots": unplaced_slots,
        "available_wells": available_wells,
        "available_reservoirs": available_reservoirs,
        "available_individual_holders": available_individual_holders,
    }
    saved = {kind: [item.to_dict() for item in items or []] for kind, items in spares.items()}
    _write(get_json_dir() / f"{filename.removesuffix('.json')}.json", {"deck": deck_object.to_dict(), **saved}, 2)
