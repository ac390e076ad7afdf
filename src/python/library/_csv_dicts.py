"""csv.DictReader and csv.DictWriter."""

from __future__ import annotations

import _csv

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Iterable, Mapping, Sequence


class DictReader:
    def __init__(
        self,
        f: Iterable[str],
        fieldnames: Sequence[Any] | None = None,
        restkey: Any = None,
        restval: Any = None,
        dialect: Any = "excel",
        *args: Any,
        **kwds: Any,
    ) -> None:
        self.reader = _csv.reader(f, dialect, *args, **kwds)
        self._fieldnames, self.restkey, self.restval, self.dialect = fieldnames, restkey, restval, dialect
        self.line_num = 0

    @property
    def fieldnames(self) -> Sequence[Any] | None:
        if self._fieldnames is None:
            self._fieldnames = next(self.reader, None)
        self.line_num = self.reader.line_num
        return self._fieldnames

    @fieldnames.setter
    def fieldnames(self, names: Sequence[Any] | None) -> None:
        self._fieldnames = names

    def __iter__(self) -> DictReader:
        return self

    def __next__(self) -> dict[Any, Any]:
        names, cells = self.fieldnames, []
        while not cells:
            cells = next(self.reader)
            self.line_num = self.reader.line_num
        row = dict(zip(names, cells))
        if len(cells) > len(names):
            row[self.restkey] = cells[len(names) :]
        elif len(cells) < len(names):
            row.update(dict.fromkeys(names[len(cells) :], self.restval))
        return row


class DictWriter:
    def __init__(
        self,
        f: Any,
        fieldnames: Sequence[Any],
        restval: Any = "",
        extrasaction: str = "raise",
        dialect: Any = "excel",
        *args: Any,
        **kwds: Any,
    ) -> None:
        if extrasaction.lower() not in ("raise", "ignore"):
            raise ValueError(f"extrasaction ({extrasaction}) must be 'raise' or 'ignore'")
        self.fieldnames, self.restval, self.extrasaction = fieldnames, restval, extrasaction
        self.writer = _csv.writer(f, dialect, *args, **kwds)

    def writeheader(self) -> Any:
        return self.writerow({name: name for name in self.fieldnames})

    def writerow(self, rowdict: Mapping[Any, Any]) -> Any:
        return self.writer.writerow(self._cells(rowdict))

    def writerows(self, rowdicts: Iterable[Mapping[Any, Any]]) -> None:
        self.writer.writerows(self._cells(row) for row in rowdicts)

    def _cells(self, row: Mapping[Any, Any]) -> list[Any]:
        extras = self.extrasaction == "raise" and row.keys() - self.fieldnames
        if extras:
            raise ValueError(f"dict contains fields not in fieldnames: {', '.join(map(repr, extras))}")
        return [row.get(name, self.restval) for name in self.fieldnames]
