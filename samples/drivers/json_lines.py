"""The program's side of lpdl's `process` driver. Copy this file, and give `serve` a function for each method."""

from __future__ import annotations

import json
import sys
import threading
import traceback
from typing import Any, Callable, Dict
from weakref import WeakValueDictionary

Request = Dict[str, Any]
_writing = threading.Lock()


class Refused(Exception):
    """The device has done no part of the request. Any other exception means that nobody knows."""


def send(request: Request, **reply: Any) -> None:
    line = json.dumps({"id": request["id"], **reply}, allow_nan=False)
    with _writing:
        sys.stdout.write(f"\n{line}\n")  # On a line of its own, whatever a library has printed.
        sys.stdout.flush()


def _answer(method: Callable[[Request], Any], request: Request) -> None:
    try:
        send(request, result=method(request))
    except Refused as error:
        send(request, error={"message": str(error), "effect": "none"})
    except Exception as error:
        traceback.print_exc()
        send(request, error={"message": f"{type(error).__name__}: {error}", "effect": "unknown"})


def serve(**methods: Callable[[Request], Any]) -> None:
    """Return when lpdl has gone. Each request has a thread, and a `cancelled` event to watch while it waits."""
    cancelled: WeakValueDictionary[int, threading.Event] = WeakValueDictionary()
    for line in sys.stdin:
        request: Request = json.loads(line)
        request["cancelled"] = cancelled.setdefault(request["id"], threading.Event())
        if request["method"] == "cancel":
            request["cancelled"].set()
        else:
            threading.Thread(target=_answer, args=(methods[request["method"]], request), daemon=True).start()
