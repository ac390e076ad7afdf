from __future__ import annotations

from _json import JSONDecodeError, dump, dumps, load, loads

__all__ = ["dump", "dumps", "load", "loads", "JSONDecoder", "JSONDecodeError", "JSONEncoder"]  # noqa: F822


def __getattr__(name: str) -> object:
    """Loads the classes only for the few protocols that use them."""
    if name in ("decoder", "JSONDecoder"):
        from json.decoder import JSONDecoder

        globals()["JSONDecoder"] = JSONDecoder
    elif name in ("encoder", "JSONEncoder"):
        from json.encoder import JSONEncoder

        globals()["JSONEncoder"] = JSONEncoder
    else:
        raise AttributeError(f"module 'json' has no attribute '{name}'")
    return globals()[name]
