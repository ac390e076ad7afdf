"""Resource classes of LINQ instruments. A protocol's own subclass of DeviceResource can name its `drivers` likewise."""

from __future__ import annotations

from linq.workcell import Instrument
from pythonlab.resource import DeviceResource


class PlateHotelResource(DeviceResource):
    """Storage behind a door, with a parking bay in slot 0."""

    # Each is the start of a driver's name, or a whole instrument type.
    drivers = ("liconic", "cytomat", "hotel", "plate_hotel")
    implicit_actions = {
        "load": ("open_door", "move", "close_door", "mount"),
        "unload": ("unmount", "open_door", "move", "close_door"),
    }
    estimates = {"open_door": 3, "close_door": 3}


class TransportResource(DeviceResource):
    drivers = ("automata_transport", "transport")
    reaches_anywhere = True


class HumanOperatorResource(DeviceResource):
    drivers = ("operator",)
    reaches_anywhere = True


def resource_class(instrument: Instrument) -> type[DeviceResource]:
    """The class that names the most of the driver, else the one that names the type. A later class wins a tie."""
    classes: list[type[DeviceResource]] = [DeviceResource]
    for known in classes:
        classes.extend(known.__subclasses__())
    best, best_rank = DeviceResource, (0, False)
    for candidate in classes:
        declared = vars(candidate).get("drivers", ())
        names: tuple[str, ...] = (declared,) if isinstance(declared, str) else declared
        lengths = [1 + len(name) for name in names if instrument.driver.startswith(name)]
        fit = max(lengths, default=int(instrument.type in (*names, candidate.__name__)))
        rank = (fit, candidate.__module__ != __name__)
        if fit and rank >= best_rank:
            best, best_rank = candidate, rank
    return best
