from __future__ import annotations

from _string import formatter_field_name_split, formatter_parser

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable, Mapping, Sequence

CONVERSIONS = {"s": str, "r": repr, "a": ascii}
DEEPEST_NESTING = 2


class Formatter:
    """`str.format`, with a method to override for each of its steps."""

    __module__ = "string"

    def format(self, format_string: str, /, *args: Any, **kwargs: Any) -> str:
        return self.vformat(format_string, args, kwargs)

    def vformat(self, format_string: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> str:
        used = set()
        automatic_fields = 0
        has_numbered_field = False

        def numbered(name: str) -> str:
            nonlocal automatic_fields, has_numbered_field
            has_numbered_field = has_numbered_field or name.isdigit()
            automatic_fields += name == ""
            if has_numbered_field and automatic_fields:
                raise ValueError("cannot switch from manual field specification to automatic field numbering")
            return name or str(automatic_fields - 1)

        def fill(template: str, depth: int) -> str:
            if depth > DEEPEST_NESTING:
                raise ValueError("Max string recursion exceeded")
            text = ""
            for literal, name, spec, conversion in self.parse(template):
                text += literal or ""
                if name is not None:
                    value, key = self.get_field(numbered(name), args, kwargs)
                    used.add(key)
                    text += self.format_field(self.convert_field(value, conversion), fill(spec, depth + 1))
            return text

        result = fill(format_string, 0)
        self.check_unused_args(used, args, kwargs)
        return result

    def parse(self, format_string: str) -> Iterable[tuple[str, str | None, str | None, str | None]]:
        return formatter_parser(format_string)

    def get_field(self, field_name: str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> tuple[Any, int | str]:
        argument, accessors = formatter_field_name_split(field_name)
        value = self.get_value(argument, args, kwargs)
        for is_attribute, key in accessors:
            value = getattr(value, key) if is_attribute else value[key]
        return value, argument

    def get_value(self, key: int | str, args: Sequence[Any], kwargs: Mapping[str, Any]) -> Any:
        return (args if isinstance(key, int) else kwargs)[key]

    def convert_field(self, value: Any, conversion: str | None) -> Any:
        if conversion is None:
            return value
        if conversion not in CONVERSIONS:
            raise ValueError(f"Unknown conversion specifier {conversion}")
        return CONVERSIONS[conversion](value)

    def format_field(self, value: Any, format_spec: str) -> str:
        return format(value, format_spec)

    def check_unused_args(self, used_args: set[int | str], args: Sequence[Any], kwargs: Mapping[str, Any]) -> None:
        """Accepts any. A subclass may raise an error here."""
