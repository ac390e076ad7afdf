"""The parts of `os` that few protocols use."""

from __future__ import annotations

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable, Iterator

__name__ = "os"


class _ByFspath(type):
    def __instancecheck__(cls, instance: object) -> bool:
        return issubclass(type(instance), cls)

    def __subclasscheck__(cls, subclass: type) -> bool:
        return hasattr(subclass, "__fspath__") if cls is PathLike else super().__subclasscheck__(subclass)


class PathLike(metaclass=_ByFspath):
    __class_getitem__ = classmethod(type(list[str]))


class DirEntry:
    def __init__(self, folder: str, name: str) -> None:
        self.name, self.path = name, os.path.join(folder, name)

    def __fspath__(self) -> str:
        return self.path

    def __repr__(self) -> str:
        return f"<DirEntry {self.name!r}>"

    def is_dir(self, *, follow_symlinks: bool = True) -> bool:
        return os.path.isdir(self.path)

    def is_file(self, *, follow_symlinks: bool = True) -> bool:
        return os.path.isfile(self.path)

    def is_symlink(self) -> bool:
        return False

    def stat(self, *, follow_symlinks: bool = True) -> Any:
        return os.stat(self.path)


class scandir:
    def __init__(self, path: Any = ".") -> None:
        self._entries = iter([DirEntry(path, name) for name in os.listdir(path)])

    def __iter__(self) -> scandir:
        return self

    def __next__(self) -> DirEntry:
        return next(self._entries)

    def __enter__(self) -> scandir:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def close(self) -> None:
        self._entries = iter(())


def walk(top: Any, topdown: bool = True, onerror: Callable | None = None, followlinks: bool = False) -> Iterator[tuple]:
    top, folders, files = os.fspath(top), [], []
    try:
        for entry in scandir(top):
            (folders if entry.is_dir() else files).append(entry.name)
    except OSError as error:
        if onerror:
            onerror(error)
        return
    if topdown:
        yield top, folders, files
    for name in folders:
        yield from walk(os.path.join(top, name), topdown, onerror)
    if not topdown:
        yield top, folders, files
