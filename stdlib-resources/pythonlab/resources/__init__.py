"""Every resource class, by name."""

from pythonlab import any_plugin

__getattr__ = any_plugin
