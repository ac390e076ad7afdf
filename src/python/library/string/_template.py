from __future__ import annotations

import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Mapping


def compile_pattern(cls: type[Template]) -> None:
    source = vars(cls).get("pattern")
    if source is None:
        mark = re.escape(cls.delimiter)
        forms = [
            f"(?P<escaped>{mark})",
            f"(?P<named>{cls.idpattern})",
            rf"\{{(?P<braced>{cls.braceidpattern or cls.idpattern})\}}",
            "(?P<invalid>)",
        ]
        source = f"{mark}(?:{'|'.join(forms)})"
    cls.pattern = re.compile(source, cls.flags | re.VERBOSE)


def name_in(match: re.Match[str]) -> str | None:
    """None for a doubled delimiter and for a malformed placeholder."""
    name = match["named"] or match["braced"]
    if name is None and match["escaped"] is None and match["invalid"] is None:
        raise ValueError("Unrecognized named group in pattern", match.re)
    return name


def malformed(match: re.Match[str]) -> ValueError:
    lines = match.string[: match.start("invalid")].splitlines(keepends=True) or [" "]
    return ValueError(f"Invalid placeholder in string: line {len(lines)}, col {len(lines[-1])}")


def fill(template: Template, mapping: Mapping[str, Any], keywords: dict[str, Any], is_strict: bool) -> str:
    def replacement(match: re.Match[str]) -> str:
        name = name_in(match)
        if name is not None:
            try:
                return str(keywords[name] if name in keywords else mapping[name])
            except KeyError:
                if is_strict:
                    raise
        elif match["escaped"] is not None:
            return template.delimiter
        elif is_strict:
            raise malformed(match)
        return match[0]

    return template.pattern.sub(replacement, template.template)


class Template:
    """Text with `$name` and `${name}` placeholders."""

    __module__ = "string"

    delimiter = "$"
    idpattern = "(?a:[_a-z][_a-z0-9]*)"
    braceidpattern = None
    flags = re.IGNORECASE

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        compile_pattern(cls)

    def __init__(self, template: str) -> None:
        self.template = template

    def substitute(self, mapping: Mapping[str, Any] | None = None, /, **keywords: Any) -> str:
        return fill(self, {} if mapping is None else mapping, keywords, is_strict=True)

    def safe_substitute(self, mapping: Mapping[str, Any] | None = None, /, **keywords: Any) -> str:
        return fill(self, {} if mapping is None else mapping, keywords, is_strict=False)

    def is_valid(self) -> bool:
        matches = self.pattern.finditer(self.template)
        return all(name_in(match) is not None or match["invalid"] is None for match in matches)

    def get_identifiers(self) -> list[str]:
        names = map(name_in, self.pattern.finditer(self.template))
        return list(dict.fromkeys(name for name in names if name is not None))


compile_pattern(Template)
