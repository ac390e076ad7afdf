"""csv.Sniffer. Its guesses decide how a protocol reads its data, so they follow CPython even where they are poor."""

from __future__ import annotations

import csv
import re

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Container, Iterable, TypeVar

    Item = TypeVar("Item")

_SEPARATOR = r"""[^\w\n"']"""
_QUOTED = r"""(?P<quote>["']).*?(?P=quote)"""
_AFTER_SEPARATOR = rf"(?P<separator>{_SEPARATOR})(?P<space> ?){_QUOTED}"
# Where a quoted field may stand, from the most telling place to the least.
_QUOTED_FIELDS = (
    rf"{_AFTER_SEPARATOR}(?P=separator)",
    rf"(?:^|\n){_QUOTED}(?P<separator>{_SEPARATOR})(?P<space> ?)",
    rf"{_AFTER_SEPARATOR}(?:$|\n)",
    rf"(?:^|\n){_QUOTED}(?:$|\n)",
)
_LINES_AT_A_TIME = 10
_ROWS_TO_COMPARE = 21
_NUMBER = "number"


def _tally(items: Iterable[Item]) -> dict[Item, int]:
    counts: dict[Item, int] = {}
    for item in items:
        counts[item] = counts.get(item, 0) + 1
    return counts


def _commonest(counts: dict[Item, int]) -> Item:
    return max(counts, key=counts.__getitem__)


def _quoted_fields(sample: str) -> list[dict[str, str]]:
    for place in _QUOTED_FIELDS:
        fields = [match.groupdict() for match in re.finditer(place, sample, re.DOTALL | re.MULTILINE)]
        if fields:
            return fields
    return []


def _doubles_quotes(sample: str, delimiter: str, quote: str) -> bool:
    edge = re.escape(delimiter)
    three_quotes = rf"[^{edge}\n]*".join([quote] * 3)
    return re.search(rf"(?:{edge}|^)\W*{three_quotes}\W*(?:{edge}|$)", sample, re.MULTILINE) is not None


def _steady_characters(lines: list[str], allowed: Container[str] | None) -> dict[str, tuple[int, int]]:
    """The characters that nearly every line has equally often: how often, and by how many lines that count leads."""
    scores = {}
    for character in set("".join(lines)):
        if character < "\x7f" and (allowed is None or character in allowed):
            counts = _tally(line.count(character) for line in lines)
            usual = _commonest(counts)
            if usual > 0:
                scores[character] = usual, 2 * counts[usual] - len(lines)
    for percent in range(100, 90, -1):
        steady = {character: score for character, score in scores.items() if 100 * score[1] >= percent * len(lines)}
        if steady:
            return steady
    return {}


def _kind_of(cell: str) -> str | int:
    """A number, or else a text of some length."""
    imaginary = re.fullmatch(r"(?i)(?:[-+]?[\d.]+(?:e[-+]?\d+)?(?=[-+]))?([-+]?[\d.]*(?:e[-+]?\d+)?)j", cell.strip())
    number = cell.strip()
    if imaginary:
        number = imaginary[1] if imaginary[1].strip("+-") else "1"
    elif number.startswith("(") and number.endswith(")"):
        number = number[1:-1]
    try:
        float(number)
    except ValueError:
        return len(cell)
    return _NUMBER


class Sniffer:
    def __init__(self) -> None:
        self.preferred = [",", "\t", ";", " ", ":"]

    def sniff(self, sample: str, delimiters: Container[str] | None = None) -> type[csv.Dialect]:
        fields = _quoted_fields(sample)
        quote = _commonest(_tally(field["quote"] for field in fields)) if fields else '"'
        separators = _tally(
            field["separator"]
            for field in fields
            if "separator" in field and (delimiters is None or field["separator"] in delimiters)
        )
        separator = _commonest(separators) if separators else ""
        doubles = bool(fields) and _doubles_quotes(sample, separator, quote)
        if separator:
            skips = separators[separator] == sum(field["space"] == " " for field in fields)
        else:
            lines = [line for line in sample.split("\n") if line]
            separator = self._delimiter_by_counts(lines, delimiters)
            skips = lines[0].count(separator) == lines[0].count(separator + " ")

        class dialect(csv.Dialect):
            delimiter, quotechar, lineterminator = separator, quote, "\r\n"
            doublequote, skipinitialspace, quoting = doubles, skips, csv.QUOTE_MINIMAL

        return dialect

    def _delimiter_by_counts(self, lines: list[str], allowed: Container[str] | None) -> str:
        for seen in range(0, len(lines), _LINES_AT_A_TIME):
            steady = _steady_characters(lines[: seen + _LINES_AT_A_TIME], allowed)
            if steady:
                preferred = [character for character in self.preferred if character in steady]
                return preferred[0] if preferred else max(steady, key=lambda character: (steady[character], character))
        raise csv.Error("Could not determine delimiter")

    def has_header(self, sample: str) -> bool:
        """Each column whose cells are all of one kind votes on whether the first row is of another."""
        rows = csv.reader(re.findall(r"[^\n]*\n|[^\n]+", sample), self.sniff(sample))
        header = next(rows)
        body = [row for row, _ in zip(rows, range(_ROWS_TO_COMPARE)) if len(row) == len(header)]
        votes = 0
        for column, title in enumerate(header):
            kinds = {_kind_of(row[column]) for row in body}
            if len(kinds) <= 1:
                votes += -1 if kinds & {_kind_of(title), len(title)} else 1
        return votes > 0
