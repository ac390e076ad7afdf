"""Classes that are matched by the attributes they have."""

from __future__ import annotations

from abc import ABCMeta, abstractmethod
from typing import Any, Generic, TypeVar

__name__ = "typing"

_BOOKKEEPING = {"_is_protocol", "_is_runtime_protocol"} | {
    f"__{name}__"
    for name in ("abstractmethods", "annotations", "class_getitem", "dict", "doc", "init", "module", "new")
    + ("orig_bases", "parameters", "slots", "subclasshook")
}


def _required_names(protocol: type) -> set[str]:
    bases = [vars(base) for base in protocol.__mro__ if base not in (Protocol, Generic, object)]
    return {name for members in bases for name in (*members, *members.get("__annotations__", ()))} - _BOOKKEEPING


def _check_runtime(protocol: Any) -> None:
    if not protocol._is_runtime_protocol:
        raise TypeError("Instance and class checks can only be used with @runtime_checkable protocols")


def _offers(subject: Any, protocol: type, name: str) -> bool:
    """Setting a method to None withdraws it."""
    return hasattr(subject, name) and not (callable(getattr(protocol, name, None)) and getattr(subject, name) is None)


class _ProtocolMeta(ABCMeta):
    def __init__(cls, name: str, bases: tuple[type, ...], namespace: dict[str, Any], **kwargs: Any) -> None:
        super().__init__(name, bases, namespace, **kwargs)
        cls._is_protocol = bases != (Generic,) and Protocol in bases
        for base in bases if cls._is_protocol else ():
            is_allowed = base in (object, Generic, Protocol) or base.__module__ in ("collections.abc", "contextlib")
            if not (is_allowed or getattr(base, "_is_protocol", False)):
                raise TypeError(f"Protocols can only inherit from other protocols, got {base!r}")

    def __call__(cls, /, *args: Any, **kwargs: Any) -> Any:
        if cls._is_protocol and cls.__init__ is object.__init__:
            raise TypeError("Protocols cannot be instantiated")
        return super().__call__(*args, **kwargs)

    def __instancecheck__(cls, instance: Any) -> bool:
        if not cls._is_protocol:
            return super().__instancecheck__(instance)
        _check_runtime(cls)
        return all(_offers(instance, cls, name) for name in _required_names(cls)) or super().__subclasscheck__(
            type(instance)
        )

    def __subclasscheck__(cls, subclass: type) -> bool:
        if super().__subclasscheck__(subclass):
            return True
        if not cls._is_protocol or not cls._is_runtime_protocol:
            return False
        names = _required_names(cls)
        return all(
            next((vars(base)[name] for base in subclass.__mro__ if name in vars(base)), None) is not None
            for name in names
        )


class Protocol(Generic, metaclass=_ProtocolMeta):
    __slots__ = ()
    _is_runtime_protocol = False


def runtime_checkable(cls: Any) -> Any:
    if not getattr(cls, "_is_protocol", False):
        raise TypeError(f"@runtime_checkable can be only applied to protocol classes, got {cls!r}")
    cls._is_runtime_protocol = True
    return cls


def _supports(name: str, *parameters: Any) -> type:
    members = {f"__{name.lower()}__": abstractmethod(lambda self, *args: None), "__slots__": ()}
    if parameters:
        members["__orig_bases__"] = (Protocol[parameters],)
    return runtime_checkable(_ProtocolMeta(f"Supports{name}", (Protocol,), members))


_Result = TypeVar("T_co", covariant=True)
SupportsAbs = _supports("Abs", _Result)
SupportsBytes = _supports("Bytes")
SupportsComplex = _supports("Complex")
SupportsFloat = _supports("Float")
SupportsIndex = _supports("Index")
SupportsInt = _supports("Int")
SupportsRound = _supports("Round", _Result)
