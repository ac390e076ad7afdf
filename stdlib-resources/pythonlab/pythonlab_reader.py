"""Lets files that import the reference implementation's reader load unchanged."""

from __future__ import annotations


class PLProcessReader:
    @staticmethod
    def parse_process(process: object) -> None:
        raise NotImplementedError(
            "lpdl reads the process itself. Remove this call, or put it under `if __name__ == '__main__':`"
        )
