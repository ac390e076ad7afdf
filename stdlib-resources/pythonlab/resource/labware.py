"""The labware classes, by the path that scripts use."""

from pythonlab.resource import DynamicLabwareResource, LabwareResource

__all__ = ["DynamicLabwareResource", "LabwareResource"]
