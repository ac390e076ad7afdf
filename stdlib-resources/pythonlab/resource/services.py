"""The typed services, by the path that scripts use."""

from pythonlab import any_plugin

__getattr__ = any_plugin
