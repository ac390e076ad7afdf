"""What the body of an enumeration fills in, and the markers that it may use."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "enum"

_UNSET = object()
_SETTINGS = ("_order_", "_ignore_", "_missing_", "_generate_next_value_", "_numeric_repr_")


class auto:
    def __init__(self, value: Any = _UNSET) -> None:
        self.value = value


class member:
    def __init__(self, value: Any) -> None:
        self.value = value


class nonmember:
    def __init__(self, value: Any) -> None:
        self.value = value


def _is_framed(name: str, frame: str) -> bool:
    return name == f"{frame}{name.strip('_')}{frame}" and name.strip("_") != ""


class _EnumDict(dict):
    def __init__(self, class_name: str, next_value: Any) -> None:
        self.declared: dict[str, Any] = {}
        self.ignored: list[str] = []
        self._private_prefix = f"_{class_name}__"
        self._next_value = next_value
        self._has_counted = False

    def __setitem__(self, name: str, value: Any) -> None:
        if _is_framed(name, "_"):
            self._configure(name, value)
        elif name in self.declared:
            raise TypeError(f"{name!r} already defined as {self[name]!r}")
        elif isinstance(value, nonmember):
            value = value.value
        elif self._names_member(name, value):
            if name in self:
                raise TypeError(f"{name!r} already defined as {self[name]!r}")
            value = value.value if isinstance(value, member) else value
            if type(value) is tuple:
                value = tuple(self._counted(name, part) for part in value)
            value = self.declared[name] = self._counted(name, value)
        super().__setitem__("_order_" if name == "__order__" else name, value)

    def update(self, members: Any = (), **more: Any) -> None:
        for name, value in dict(members, **more).items():
            self[name] = value

    def _names_member(self, name: str, value: Any) -> bool:
        if _is_framed(name, "__") or name.startswith(self._private_prefix) or name in self.ignored:
            return False
        return not (hasattr(value, "__get__") or hasattr(value, "__set__") or hasattr(value, "__delete__"))

    def _configure(self, name: str, value: Any) -> None:
        if name not in _SETTINGS:
            raise ValueError(f"_sunder_ names, such as {name!r}, are reserved for future Enum use")
        if name == "_generate_next_value_":
            if self._has_counted:
                raise TypeError("_generate_next_value_ must be defined before members")
            self._next_value = value
        elif name == "_ignore_":
            self.ignored = value.replace(",", " ").split() if isinstance(value, str) else list(value)
            if taken := set(self.ignored) & set(self.declared):
                raise ValueError(f"_ignore_ cannot specify already set names: {taken!r}")

    def _counted(self, name: str, value: Any) -> Any:
        if not isinstance(value, auto):
            return value
        if value.value is _UNSET:
            self._has_counted = True
            value.value = self._next_value(name, 1, len(self.declared), list(self.declared.values()))
        return value.value
