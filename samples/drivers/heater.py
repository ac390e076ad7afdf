"""A make-believe heating block. In a lab file: `driver: { use: process, command: [python3, heater.py] }`."""

from __future__ import annotations

from typing import Any

from json_lines import Refused, Request, serve

AMBIENT = 22.0
block = {"celsius": AMBIENT}  # Where a vendor's library would be.


def connect(request: Request) -> dict[str, Any]:
    """Change nothing here: a resumed run connects in the middle of its work."""
    return {
        "identity": {"model": "Make-believe heater", "serial": request["options"].get("serial", "none")},
        "actions": {"heat": ["temperature"], "read_temperature": []},
        "methods": ["make_safe"],
    }


def execute(request: Request) -> float | None:
    if request["action"] == "read_temperature":
        return block["celsius"]
    if request["units"].get("temperature") != "°C" or not AMBIENT <= request["params"]["temperature"] <= 99:
        raise Refused("the block takes 22 to 99 °C")
    block["celsius"] = request["params"]["temperature"]
    if not request["estimated"] and request["cancelled"].wait(request["duration"]):
        raise InterruptedError("cancelled")
    return None


def make_safe(request: Request) -> None:
    block["celsius"] = AMBIENT


serve(connect=connect, execute=execute, make_safe=make_safe)
