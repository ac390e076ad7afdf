from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "types"


class DynamicClassAttribute(property):
    """A property that its class does not have, so that the metaclass's `__getattr__` answers for the name."""

    def __get__(self, instance: Any, ownerclass: type | None = None) -> Any:
        if instance is not None:
            return super().__get__(instance, ownerclass)
        if self.__isabstractmethod__:
            return self
        raise AttributeError()

    __doc__ = vars(property)["__doc__"]
