"""Classes that keep a dict, a list or a str in `data`, and pass most of their work on to it."""

from __future__ import annotations

import operator
from collections.abc import MutableMapping, MutableSequence, Sequence

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

_COMPARISONS = "__eq__ __lt__ __le__ __gt__ __ge__"


def _bare(value: Any, wrapper: type) -> Any:
    return value.data if isinstance(value, wrapper) else value


def _delegate(cls: type, names: str, rewraps: bool = False) -> None:
    """Gives `cls` these methods of its data. With `rewraps`, their results become instances too."""

    def method_for(name: str) -> Callable[..., Any]:
        # Through the operator, so that the other operand gets its turn.
        operation = vars(operator).get(name) if name.startswith("__") else None

        def method(self: Any, /, *args: Any, **kwargs: Any) -> Any:
            if cls is UserString or name in _COMPARISONS or name == "extend":
                args = tuple(_bare(arg, cls) for arg in args)
            result = operation(self.data, *args) if operation else getattr(self.data, name)(*args, **kwargs)
            return type(self)(result) if rewraps else result

        method.__name__ = name
        return method

    for name in names.split():
        setattr(cls, name, method_for(name))
    cls.__abstractmethods__ -= set(names.split())
    cls.__module__ = "collections"


def _twin(self: Any) -> Any:
    """A copy that does not run `__init__`, whose parameters a subclass may have changed."""
    twin = type(self).__new__(type(self))
    vars(twin).update(vars(self), data=self.data.copy())
    return twin


class UserDict(MutableMapping):
    def __init__(self, dict: Any = None, /, **entries: Any) -> None:
        self.data = {}
        for source in (dict, entries or None):
            if source is not None:
                self.update(source)

    @classmethod
    def fromkeys(cls, iterable: Any, value: Any = None) -> UserDict:
        made = cls()
        for key in iterable:
            made[key] = value
        return made

    def __len__(self) -> int:
        return len(self.data)

    def __iter__(self) -> Any:
        return iter(self.data)

    def __contains__(self, key: Any) -> bool:
        return key in self.data

    def __getitem__(self, key: Any) -> Any:
        if key not in self.data:
            missing = getattr(type(self), "__missing__", None)
            if missing is None:
                raise KeyError(key)
            return missing(self, key)
        return self.data[key]

    def __setitem__(self, key: Any, item: Any) -> None:
        self.data[key] = item

    def __delitem__(self, key: Any) -> None:
        del self.data[key]

    def __or__(self, other: Any) -> Any:
        other = _bare(other, UserDict)
        return type(self)(self.data | other) if isinstance(other, dict) else NotImplemented

    def __ror__(self, other: Any) -> Any:
        other = _bare(other, UserDict)
        return type(self)(other | self.data) if isinstance(other, dict) else NotImplemented

    def __ior__(self, other: Any) -> UserDict:
        self.data |= _bare(other, UserDict)
        return self

    __copy__ = _twin

    def copy(self) -> UserDict:
        twin = _twin(self)
        twin.data.clear()
        twin.update(self)
        return twin


class UserList(MutableSequence):
    __hash__ = None
    __copy__ = _twin

    def __init__(self, initlist: Any = None) -> None:
        self.data = [] if initlist is None else list(_bare(initlist, UserList))

    def __getitem__(self, index: Any) -> Any:
        found = self.data[index]
        return type(self)(found) if isinstance(index, slice) else found

    def __add__(self, other: Any) -> UserList:
        return type(self)([*self.data, *_bare(other, UserList)])

    def __radd__(self, other: Any) -> UserList:
        return type(self)([*_bare(other, UserList), *self.data])

    def __iadd__(self, other: Any) -> UserList:
        self.data += list(_bare(other, UserList))
        return self

    def __imul__(self, factor: int) -> UserList:
        self.data *= factor
        return self

    def copy(self) -> UserList:
        return type(self)(self)


class UserString(Sequence):
    maketrans = str.maketrans

    def __init__(self, seq: Any) -> None:
        self.data = seq if isinstance(seq, str) else str(_bare(seq, UserString))

    def __int__(self) -> int:
        return int(self.data)

    def __float__(self) -> float:
        return float(self.data)

    def __getnewargs__(self) -> tuple[str]:
        return (self.data,)

    def __add__(self, other: Any) -> UserString:
        return type(self)(self.data + str(_bare(other, UserString)))

    def __radd__(self, other: Any) -> UserString:
        return type(self)(str(other) + self.data)

    def __rmod__(self, template: Any) -> UserString:
        return type(self)(str(template) % self)


_delegate(UserDict, "__repr__")
_delegate(
    UserList,
    f"{_COMPARISONS} __repr__ __len__ __contains__ __setitem__ __delitem__ "
    "append clear count extend index insert pop remove reverse sort",
)
_delegate(UserList, "__mul__ __rmul__", rewraps=True)
_delegate(
    UserString,
    f"{_COMPARISONS} __repr__ __str__ __hash__ __len__ __contains__ count encode endswith find format format_map index "
    "isalnum isalpha isascii isdecimal isdigit isidentifier islower isnumeric isprintable isspace istitle isupper "
    "join partition rfind rindex rpartition rsplit split splitlines startswith",
)
_delegate(
    UserString,
    "__getitem__ __mod__ __mul__ __rmul__ capitalize casefold center expandtabs ljust lower lstrip removeprefix "
    "removesuffix replace rjust rstrip strip swapcase title translate upper zfill",
    rewraps=True,
)
