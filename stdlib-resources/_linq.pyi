"""The lab model, as the LINQ dialect reaches it. The interpreter implements this module."""

from collections.abc import Callable, Iterable
from typing import Any, NoReturn, TypeVar

_Result = TypeVar("_Result")

def here() -> int:
    """Stands for the protocol's line that is running, with the calls that led to it."""

def line_number(line: int) -> int: ...
def call_at(line: int, function: Callable[..., _Result], *args: Any) -> _Result:
    """Call as if from that line, so that commands, faults and decisions point there."""

def note_workflow(workflow: object) -> None: ...
def report(severity: str, code: str, message: str) -> None: ...
def halt(message: str) -> NoReturn: ...
def did_you_mean(name: str, names: Iterable[str]) -> str: ...
def seconds(role: str, value: object) -> float:
    """A duration as a number. A faulty one is reported and counts as 0."""

def add_data(name: str, kind: str, properties: dict[str, Any]) -> None: ...
def add_device(name: str, service: object, pools: list[str], is_pool: bool, properties: dict[str, Any]) -> None:
    """`service` is an object of its resource class. `pools` include it; a pool's first is itself."""

def add_labware(name: str, device: str, slot: int | None, properties: dict[str, Any]) -> int: ...
def carry(
    labware: int,
    mover: str,
    action: str,
    device: str,
    slot: int | str | None,
    seconds: float,
    label: str | None,
    after: list[int],
    service: object,
    reason: str | None,
) -> int:
    """Record a move, with any doors that `service` declares for the action `reason`. Return the move's id."""

def perform(
    device: str,
    service: object,
    action: str,
    expands: bool,
    labware: list[int],
    inputs: dict[str, Any],
    seconds: float,
    label: str | None,
    after: list[int],
) -> tuple[int, int, int, Any]:
    """Record an action. Return the ids of its first, main and last commands, and its reading."""

def constrain(kind: str, amount: float, first: int, from_start: bool, second: int, to_end: bool) -> None: ...
def reserve(first: int, last: int) -> None:
    """Keep the commands' device from every other such reservation, from the one to the other."""

def waits_for(later: int, earlier: int) -> bool: ...
def decide(condition: object, is_expected: bool, confine: Callable[[list[int]], str | None]) -> bool:
    """`confine` is given the commands whose readings decide. It calls `hold`, or returns why everything must wait."""

def hold(readings: list[int], labware: list[int], devices: list[str]) -> None:
    """Whatever comes after a task with this labware, on any of these devices, waits for the readings."""

def hold_everything(readings: list[int]) -> None: ...
def report_slot_clashes() -> None: ...
def is_for_a_run() -> bool: ...
