"""The saved form of decks, slots and labware: a dict that names its class."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


CLASS_REGISTRY: dict[str, Any] = {}


def register_class(cls: Any) -> Any:
    CLASS_REGISTRY[cls.__name__] = cls
    return cls


class Serializable:
    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        register_class(cls)

    def to_dict(self) -> dict[str, Any]:
        raise NotImplementedError(f"{type(self).__name__} must define to_dict()")

    @classmethod
    def from_dict(cls, data: Any) -> Any:
        """Make an object of whichever class the data names."""
        if not hasattr(data, "get"):
            raise TypeError(f"a saved {cls.__name__} is a dict, not {type(data).__name__}")
        name = data.get("class", cls.__name__)
        if "class" not in data and "deck" in data:
            raise ValueError("this is a whole file as the GUI saves it; pass its ['deck']")
        if name not in CLASS_REGISTRY:
            raise ValueError(f"the saved class {name!r} is not one of {', '.join(sorted(CLASS_REGISTRY))}")
        known_as = data.get("labware_id") or data.get("slot_id") or data.get("deck_id")
        try:
            return CLASS_REGISTRY[name]._from_dict(data)
        except KeyError as missing:
            raise ValueError(f"the saved {name} {known_as!r} has no field {missing}") from None
        except TypeError as fault:
            raise ValueError(
                f"the saved {name} {known_as!r} has a value of the wrong kind, such as a number in quotes ({fault})"
            ) from None

    @classmethod
    def _from_dict(cls, data: Any) -> Any:
        raise NotImplementedError(f"{cls.__name__} must define _from_dict()")
