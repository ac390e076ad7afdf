"""Data that goes into a process or comes out of it."""

from __future__ import annotations

from enum import Enum

from pythonlab.resource import Resource

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class DataDirection(Enum):
    data_in = "data_in"
    data_out = "data_out"


class DataType(Enum):
    single_value = "single_value"
    structured_data = "structured_data"
    data_stream = "data_stream"


class DataResource(Resource):
    kind = "data"

    def __init__(
        self,
        *args: Any,
        direction: DataDirection = DataDirection.data_in,
        data_type: DataType | None = None,
        **kwargs: Any,
    ) -> None:
        self.direction = direction
        self.data_type = data_type
        super().__init__(*args, **kwargs)
