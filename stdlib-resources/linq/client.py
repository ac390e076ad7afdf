"""The SDK's client, as far as it can work without a service."""

from __future__ import annotations

from dataclasses import dataclass

from linq._graph import Graph
from linq.workflow import Workflow


@dataclass
class ValidationResult:
    is_valid: bool
    errors: list[str]


class Linq:
    def validate_workflow(self, workflow: Workflow) -> ValidationResult:
        """Check the graph's structure. Faults in the flow of labware are found once the file has run."""
        errors = [message for _, _, message in Graph(workflow).faults]
        return ValidationResult(not errors, errors)
