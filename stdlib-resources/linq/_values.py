"""The values of parameters and of tasks' outputs, and the code tasks that calculate with them."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

import _linq
from linq._base import error, hint
from linq._data import ReferenceData, TaskOutputReference
from linq.parameters import ParameterDefinition, ParameterReference
from linq.task import Task

Take = Callable[[str, Any, str], Any]


def parameter_value(definition: ParameterDefinition, take: Take) -> Any:
    """None where it needs a value and has none."""
    value = take(definition.id, None if definition.always_required else definition.default, definition.kind)
    fault = None if value is None else definition.fault_in(value)
    if fault is not None:
        error("constraint", f"the parameter {definition.id} is {value!r}, which is {fault}")
    return value


def python_function(reference: str) -> Callable[..., Any]:
    module_name, _, name = reference.removesuffix(".py").replace(":", ".").replace("/", ".").rpartition(".")
    own = {key: value for key, value in vars(sys.modules["__main__"]).items() if callable(value)}
    if not module_name and name in own:
        return own[name]
    try:
        __import__(module_name or name)
    except ModuleNotFoundError as missing:
        if module_name or missing.name != name:
            raise
        raise NameError(f"there is no function or module named '{name}'{_linq.did_you_mean(name, own)}") from None
    module = sys.modules[module_name or name]
    return getattr(module, name if module_name or hasattr(module, name) else "main")


class Values:
    def __init__(self, parameters: dict[str, Any]) -> None:
        self.parameters = parameters
        # By task and batch. Each is a reading, or what a code task or a mock has returned.
        self.results: dict[tuple[Task, int], Any] = {}

    def resolve(self, value: Any, batch: int, stored: Callable[[str], Any] = lambda key: {"stored": key}) -> Any:
        """`stored` gives the value of data that the workflow does not make itself."""
        given: Any = value
        if isinstance(value, dict):
            return {key: self.resolve(item, batch, stored) for key, item in given.items()}
        if isinstance(value, (list, tuple)):
            return [self.resolve(item, batch, stored) for item in given]
        if isinstance(value, ReferenceData):
            return stored(value.key)
        if isinstance(value, ParameterReference):
            name = value.parameter_id
            if self.parameters[name] is None:
                _linq.halt(f"the parameter {name} has no default. Give --param {name}=...")
            return self.parameters[name]
        return self._output(value, batch) if isinstance(value, TaskOutputReference) else value

    def _output(self, reference: TaskOutputReference, batch: int) -> Any:
        task, name = reference.task, reference.output_name
        if (task, batch) not in self.results:
            _linq.halt(f"the output of {task.id} is needed here, but that task is skipped or not reached")
        result = self.results[task, batch]
        # Not isinstance(), which would need a reading's value.
        if type(result) is not dict:
            return result if name is None or type(result).__name__ != "Reading" else result[name]
        outputs: Any = self.results[task, batch]
        if name is None:
            return next(iter(outputs.values())) if len(outputs) == 1 else outputs
        if name not in outputs:
            _linq.halt(f"{task.id} has no output '{name}'{hint(name, map(str, outputs))}")
        return outputs[name]
