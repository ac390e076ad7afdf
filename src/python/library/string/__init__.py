"""Sets of characters, and two ways to fill in templates."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from string._formatter import Formatter
    from string._template import Template

__all__ = [
    "ascii_letters",
    "ascii_lowercase",
    "ascii_uppercase",
    "capwords",
    "digits",
    "hexdigits",
    "octdigits",
    "printable",
    "punctuation",
    "whitespace",
    "Formatter",
    "Template",
]

ascii_lowercase = "abcdefghijklmnopqrstuvwxyz"
ascii_uppercase = ascii_lowercase.upper()
ascii_letters = ascii_lowercase + ascii_uppercase
digits = "0123456789"
octdigits = digits[:8]
hexdigits = digits + "abcdefABCDEF"
punctuation = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"
whitespace = " \t\n\r\v\f"
printable = digits + ascii_letters + punctuation + whitespace


def capwords(s: str, sep: str | None = None) -> str:
    return (sep or " ").join(word.capitalize() for word in s.split(sep))


def __getattr__(name: str) -> type:
    # Most protocols want only the letters that name a plate's rows, so the classes load on first use.
    if name == "Formatter":
        from string._formatter import Formatter

        return Formatter
    if name == "Template":
        from string._template import Template

        return Template
    raise AttributeError(f"module 'string' has no attribute '{name}'")
