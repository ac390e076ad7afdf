"""The metaclass, which turns the names in a class body into members."""

from __future__ import annotations

from enum._namespace import _EnumDict
from types import DynamicClassAttribute, MappingProxyType

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__name__ = "enum"


def _parent_of(name: str, bases: tuple[type, ...]) -> Any:
    for base in bases:
        if isinstance(base, EnumType) and base._member_map_:
            raise TypeError(f"<enum {name!r}> cannot extend {base!r}")
    if bases and not isinstance(bases[-1], EnumType):
        raise TypeError("new enumerations should be created as `EnumName([mixin_type, ...] [data_type,] enum_type)`")
    return bases[-1] if bases else None


def _data_type(name: str, bases: tuple[type, ...]) -> type:
    """The mixed-in class that holds the members' values; other mixins only bring methods."""
    found = set()
    for base in bases:
        if isinstance(base, EnumType):
            found.add(base._member_type_)
        elif base.__new__ is not object.__new__ or hasattr(base, "__dataclass_fields__"):
            found.add(base)
    found = {kind for kind in found if not any(other is not kind and issubclass(other, kind) for other in found)}
    if len(found) > 1:
        raise TypeError(f"too many data types for {name!r}: {found!r}")
    return found.pop() if found else object


class _Members:
    """Adds the members while the class is being made, so that `__init_subclass__` sees them."""

    def __init__(self, declared: dict[str, Any]) -> None:
        self.declared = declared

    def __set_name__(self, cls: Any, key: str) -> None:
        delattr(cls, key)
        create = getattr(cls, "__new_member__", cls._member_type_.__new__)
        for name, value in self.declared.items():
            _add_member(cls, name, _make_member(cls, create, name, value))


def _make_member(cls: Any, create: Any, name: str, value: Any) -> Any:
    kind = cls._member_type_
    args = value if isinstance(value, tuple) and kind is not tuple else (value,)
    if kind is tuple and not isinstance(value, tuple):
        args = ((value,),)
    made = create(cls) if create is object.__new__ else create(cls, *args)
    if not hasattr(made, "_value_"):
        made._value_ = value if kind is object else kind(*args)
    made._name_, made.__objclass__ = name, cls
    made.__init__(*args)
    return made


def _add_member(cls: Any, name: str, made: Any) -> None:
    known = _member_with(cls, made._value_)
    if known is None:
        known = made
        if cls._is_listed(made):
            cls._member_names_.append(name)
        try:  # noqa: SIM105
            cls._value2member_map_[made._value_] = made
        except TypeError:
            pass  # An unhashable value is found by searching.
    # A member called `name` or `value` must leave that attribute of the other members alone.
    if not any(isinstance(vars(base).get(name), DynamicClassAttribute) for base in cls.__mro__[1:]):
        type.__setattr__(cls, name, known)
    cls._member_map_[name] = known


def _member_with(cls: Any, value: Any) -> Any:
    try:
        return cls._value2member_map_.get(value)
    except TypeError:
        return next((known for known in cls._member_map_.values() if known._value_ == value), None)


def _choose_texts(cls: Any, parent: Any, body: dict[str, Any]) -> None:
    """A member shows as a member, not as its data, unless it is a ReprEnum."""
    kind = cls._member_type_
    shows_data = any(base.__name__ == "ReprEnum" and base.__module__ == "enum" for base in cls.__bases__)
    if shows_data and kind is object:
        raise TypeError("ReprEnum subclasses must be mixed with a data type (i.e. int, str, float, etc.)")
    for name in ("__repr__", "__str__", "__format__", "__reduce_ex__"):
        of_data, of_object = getattr(kind, name, None), getattr(object, name, None)
        if name in body:
            continue
        if shows_data and name in ("__str__", "__format__"):
            setattr(cls, name, kind.__repr__ if name == "__str__" and of_data is of_object else of_data)
        elif getattr(cls, name) in (of_data, of_object):
            setattr(cls, name, getattr(parent, name))


class EnumType(type):
    @classmethod
    def __prepare__(mcs, name: str, bases: tuple[type, ...], **kwargs: Any) -> _EnumDict:
        return _EnumDict(name, getattr(_parent_of(name, bases), "_generate_next_value_", None))

    def __new__(mcs, name: str, bases: tuple[type, ...], namespace: Any, *, boundary: Any = None, **kwargs: Any) -> Any:
        declared, parent = namespace.declared, _parent_of(name, bases)
        if invalid := {"mro", ""} & set(declared):
            raise ValueError(f"invalid enum member name(s) {','.join(map(repr, invalid))}")
        dropped = {*declared, *namespace.ignored, "_ignore_", "_order_"}
        body = {key: value for key, value in namespace.items() if key not in dropped}
        body.update(_member_names_=[], _member_map_={}, _value2member_map_={}, _member_type_=_data_type(name, bases))
        if boundary is not None:
            body["_boundary_"] = boundary
        if parent is not None:
            # Calling the class looks a member up, so a `__new__` in the body only serves to make them.
            if "__new__" in body:
                body["__new_member__"] = staticmethod(body["__new__"])
            body["__new__"] = parent.__new__
        body["_members_"] = _Members(declared)
        cls = super().__new__(mcs, name, bases, body, **kwargs)
        if parent is not None:
            _choose_texts(cls, parent, body)
        order = namespace.get("_order_", cls._member_names_)
        order = order.replace(",", " ").split() if isinstance(order, str) else order
        if [key for key in order if key in cls._member_names_ or key not in declared] != cls._member_names_:
            raise TypeError(f"member order does not match _order_:\n  {cls._member_names_!r}\n  {order!r}")
        return cls

    def __call__(cls, value: Any, names: Any = None, **options: Any) -> Any:
        if names is None:
            return cls.__new__(cls, value)
        from enum._functional import define

        return define(cls, value, names, **options)

    def __getattr__(cls, name: str) -> Any:
        if name != "_member_map_" and name in cls._member_map_:
            return cls._member_map_[name]
        raise AttributeError(f"type object {cls.__name__!r} has no attribute {name!r}")

    def __setattr__(cls, name: str, value: Any) -> None:
        if name in cls._member_map_:
            raise AttributeError(f"cannot reassign member {name!r}")
        super().__setattr__(name, value)

    def __delattr__(cls, name: str) -> None:
        if name in cls._member_map_:
            raise AttributeError(f"{cls.__name__!r} cannot delete member {name!r}.")
        super().__delattr__(name)

    def __getitem__(cls, name: str) -> Any:
        return cls._member_map_[name]

    def __contains__(cls, member: Any) -> bool:
        if not isinstance(type(member), EnumType):
            raise TypeError(
                f"unsupported operand type(s) for 'in': '{type(member).__qualname__}' and '{type(cls).__qualname__}'"
            )
        return isinstance(member, cls) and member._name_ in cls._member_map_

    def __iter__(cls) -> Any:
        return (cls._member_map_[name] for name in cls._member_names_)

    def __reversed__(cls) -> Any:
        return reversed(list(cls))

    def __len__(cls) -> int:
        return len(cls._member_names_)

    def __bool__(cls) -> bool:
        return True

    def __repr__(cls) -> str:
        return f"<{cls._noun} {cls.__name__!r}>"

    def __dir__(cls) -> list[str]:
        return ["__class__", "__doc__", "__members__", "__module__", *cls._member_names_]

    @property
    def __members__(cls) -> Any:
        return MappingProxyType(cls._member_map_)
