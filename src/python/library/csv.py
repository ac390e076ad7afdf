from __future__ import annotations

import _csv
from _csv import *  # noqa: F403

# Most protocols need none of these, so each is loaded when it is first asked for.
_HOME_OF = {"DictReader": "_csv_dicts", "DictWriter": "_csv_dicts", "Sniffer": "_csv_sniffer"}

__all__ = [name for name in vars(_csv) if name[0] != "_"] + ["Dialect", "excel", "excel_tab", "unix_dialect", *_HOME_OF]


def __getattr__(name: str) -> type:
    if name not in _HOME_OF:
        raise AttributeError(f"module 'csv' has no attribute '{name}'")
    cls = globals()[name] = getattr(__import__(_HOME_OF[name]), name)
    cls.__module__ = "csv"
    return cls


class Dialect:
    delimiter = quotechar = escapechar = doublequote = skipinitialspace = lineterminator = quoting = None

    def __init__(self) -> None:
        try:
            _csv.reader((), self)
        except TypeError as error:
            raise _csv.Error(str(error)) from None


class excel(Dialect):
    delimiter, quotechar, lineterminator = ",", '"', "\r\n"
    doublequote, skipinitialspace, quoting = True, False, _csv.QUOTE_MINIMAL


class excel_tab(excel):
    delimiter = "\t"


class unix_dialect(Dialect):
    delimiter, quotechar, lineterminator = ",", '"', "\n"
    doublequote, skipinitialspace, quoting = True, False, _csv.QUOTE_ALL


_csv.register_dialect("excel", excel)
_csv.register_dialect("excel-tab", excel_tab)
_csv.register_dialect("unix", unix_dialect)
