"""pythonLab: laboratory processes in Python syntax."""

from __future__ import annotations

import _pythonlab


def any_plugin(name: str) -> object:
    """A module's `__getattr__`. Labs import the same class by several paths, so each package offers them all."""
    found = _pythonlab.plugin_names() if name == "__all__" else _pythonlab.plugin_class(name)
    if found is None:
        raise AttributeError(f"pythonlab has no class '{name}'")
    return found


__getattr__ = any_plugin
