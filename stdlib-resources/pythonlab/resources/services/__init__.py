"""The typed services, one kind of instrument a module."""

from pythonlab import any_plugin

__getattr__ = any_plugin
