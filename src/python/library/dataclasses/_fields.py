"""Fields, and how they are read from a class's annotations."""

from __future__ import annotations

import sys
from types import GenericAlias, MappingProxyType, MemberDescriptorType
from typing import Any, ClassVar, get_origin

__name__ = "dataclasses"


class _MISSING_TYPE:
    pass


class _KW_ONLY_TYPE:
    pass


MISSING = _MISSING_TYPE()
KW_ONLY = _KW_ONLY_TYPE()


class InitVar:
    def __init__(self, type: Any) -> None:
        self.type = type

    def __class_getitem__(cls, type: Any) -> InitVar:
        return cls(type)

    def __repr__(self) -> str:
        return f"dataclasses.InitVar[{self.type.__name__ if isinstance(self.type, type) else repr(self.type)}]"


class Field:
    __class_getitem__ = classmethod(GenericAlias)

    def __init__(
        self,
        default: Any,
        default_factory: Any,
        init: bool,
        repr: bool,
        hash: Any,
        compare: bool,
        metadata: Any,
        kw_only: Any,
    ) -> None:
        self.name = self.type = None
        self.default, self.default_factory = default, default_factory
        self.init, self.repr, self.hash, self.compare = init, repr, hash, compare
        self.metadata = MappingProxyType({} if metadata is None else metadata)
        self.kw_only = kw_only
        # ClassVar or InitVar, for a name that instances do not keep.
        self._marker = None

    def __repr__(self) -> str:
        return f"Field({','.join(f'{key}={value!r}' for key, value in vars(self).items() if key != '_marker')})"

    def __set_name__(self, owner: type, name: str) -> None:
        if hasattr(type(self.default), "__set_name__"):
            self.default.__set_name__(owner, name)


def field(
    *,
    default: Any = MISSING,
    default_factory: Any = MISSING,
    init: bool = True,
    repr: bool = True,
    hash: Any = None,
    compare: bool = True,
    metadata: Any = None,
    kw_only: Any = MISSING,
) -> Any:
    if default is not MISSING and default_factory is not MISSING:
        raise ValueError("cannot specify both default and default_factory")
    return Field(default, default_factory, init, repr, hash, compare, metadata, kw_only)


def _marker_of(hint: Any, cls: type) -> Any:
    if isinstance(hint, str):
        path = hint.partition("[")[0].split(".")
        hint = sys.modules.get(cls.__module__)
        for name in path:
            hint = getattr(hint, name.strip(), None)
    if hint is ClassVar or get_origin(hint) is ClassVar:
        return ClassVar
    if hint is InitVar or type(hint) is InitVar:
        return InitVar
    return KW_ONLY if hint is KW_ONLY else None


def _declared_field(cls: type, name: str, hint: Any, marker: Any, kw_only: bool) -> Field:
    found = getattr(cls, name, MISSING)
    if not isinstance(found, Field):
        found = field(default=MISSING if isinstance(found, MemberDescriptorType) else found)
    elif found.default is not MISSING:
        setattr(cls, name, found.default)
    elif name in vars(cls):
        delattr(cls, name)
    found.name, found.type, found._marker = name, hint, marker
    if found.kw_only is MISSING:
        found.kw_only = kw_only
    if marker is not None and found.default_factory is not MISSING:
        raise TypeError(f"field {name} cannot have a default factory")
    if marker is None and type(found.default).__hash__ is None:
        raise ValueError(f"mutable default {type(found.default)} for field {name} is not allowed: use default_factory")
    return found


def collect_fields(cls: type, kw_only: bool) -> dict[str, Field]:
    collected = {}
    for base in reversed(cls.__mro__[1:]):
        collected.update(getattr(base, "__dataclass_fields__", {}))
    hints = vars(cls).get("__annotations__", {})
    for name, value in vars(cls).items():
        if isinstance(value, Field) and name not in hints:
            raise TypeError(f"{name!r} is a field but has no type annotation")
    for name, hint in hints.items():
        marker = _marker_of(hint, cls)
        if marker is KW_ONLY:
            kw_only = True
        else:
            collected[name] = _declared_field(cls, name, hint, marker, kw_only)
    return collected


def is_dataclass(obj: Any) -> bool:
    return hasattr(obj if isinstance(obj, type) else type(obj), "__dataclass_fields__")


def fields(class_or_instance: Any) -> tuple[Field, ...]:
    if not hasattr(class_or_instance, "__dataclass_fields__"):
        raise TypeError("must be called with a dataclass type or instance")
    return tuple(known for known in class_or_instance.__dataclass_fields__.values() if known._marker is None)
