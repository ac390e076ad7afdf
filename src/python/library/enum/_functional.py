"""Makes an enumeration from a call, as in `Enum("Tip", "SMALL LARGE")`."""

from __future__ import annotations

from _caller import calling_module

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def define(
    parent: Any,
    name: str,
    names: Any,
    *,
    module: str | None = None,
    qualname: str | None = None,
    type: Any = None,
    start: int = 1,
    boundary: Any = None,
) -> Any:
    metaclass, bases = parent.__class__, (parent,) if type is None else (type, parent)
    namespace = metaclass.__prepare__(name, bases)
    if isinstance(names, str):
        names = names.replace(",", " ").split()
    if isinstance(names, (list, tuple)) and names and isinstance(names[0], str):
        values: list[Any] = []
        for key in names:
            values.append(parent._generate_next_value_(key, start, len(values), values[:]))
        names = zip(names, values)
    for entry in names:
        key, value = (entry, names[entry]) if isinstance(entry, str) else entry
        namespace[key] = value
    namespace["__module__"] = module or calling_module()
    namespace["__qualname__"] = qualname or name
    return metaclass.__new__(metaclass, name, bases, namespace, boundary=boundary)
