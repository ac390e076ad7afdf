"""The instruments that have a serial driver, with their limits."""

from pythonlab import any_plugin

__getattr__ = any_plugin
