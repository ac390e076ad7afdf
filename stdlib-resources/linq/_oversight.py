"""What a workflow asks of whoever runs it: instructions for the operator, hooks, and the response to a failure."""

from __future__ import annotations

from collections.abc import Iterable

import _linq
from linq._floor import Floor
from linq.workflow import Workflow

# For each phase, the operator's action and its parameter. LINQ gives "mid" no moment, so it is read out at the start.
_WORDING = {
    "pre": ("prepare", "instruction"),
    "mid": ("take_note", "during_the_run"),
    "post": ("finish_up", "instruction"),
}


def instruct(workflow: Workflow, floor: Floor, phases: Iterable[str], after: list[int]) -> list[int]:
    """Make a step for the operator of each instruction, one after another. Returns what must wait for them all."""
    for phase in phases:
        action, parameter = _WORDING[phase]
        for instruction in workflow.run_instructions:
            if instruction.phase == phase:
                operator, params = floor.operator, {parameter: instruction.description}
                step = (operator.name, operator.service, action, False, list[int](), params, 0, None, after)
                after = [_linq.call_at(instruction.line, _linq.perform, *step)[1]]
    return after


def _warn(line: int, message: str) -> None:
    _linq.call_at(line, _linq.report, "warning", "unsupported", message)


def warn_of_the_undone(workflow: Workflow) -> None:
    for hook in workflow.hooks:
        advice = "To tell another system of a run, follow its events through lpdl's server or library"
        _warn(hook.line, f"this {type(hook).__name__} will not be called: a protocol cannot reach a URL. {advice}")
    executor = workflow.options.executor
    if executor is not None:
        instead = "When a task fails, the operator chooses what to do, and other instruments go on meanwhile"
        _warn(executor.line, f"behaviour_on_failure={executor.behaviour_on_failure} will not be applied. {instead}")
