"""The lab model, as the resource classes reach it. The interpreter implements this module."""

from typing import Any

def declare(resource: object, name: str | None, is_pool: bool) -> str:
    """Add a resource to the lab and return its name. Without one, it is named after its variable."""

def add_step(service: object, labware: object, is_movement: bool, keywords: dict[str, Any]) -> Any:
    """Record a command and return its reading."""

def derive_transport(mover: object, duration: object) -> None: ...
def set_start(labware: object, position: object) -> None: ...
def time_next_step(labware: object, kind: str, amount: float) -> None: ...
def check_spelling(method: str, keywords: dict[str, Any], known: tuple[str, ...]) -> None:
    """Report the keywords that look like slips for known ones."""

def wrap_methods(cls: type) -> None:
    """Make each public method check its keywords' spelling, and return the reading of its last step."""

def note_process_class(cls: type) -> None: ...
def note_process(process: object) -> None: ...
def plugin_class(name: str) -> type | None:
    """The class of that name, from whichever file in this folder defines it."""

def plugin_names() -> list[str]: ...
def declare_limits(method: object, limits: dict[str, Any]) -> None:
    """Hold each call of the method against these `Limit` objects, by parameter."""

def predefined(name: str) -> Any:
    """A unit or `directly`, which need no import."""
