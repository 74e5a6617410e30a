"""A text file as lines, and a line as cells."""

import csv
import re
from collections.abc import Iterator
from typing import TextIO

from biodenoise.recordings._text.cells import NOT_AVAILABLE

_LONGEST_LINE = 1_000_000
# A spreadsheet's #N/A, #DIV/0!, #ЗНАЧ! and ##### are cells, not comments.
_FAULT = rf"{NOT_AVAILABLE}(?!\w)|#[^\sa-z,;#!?]+[!?]|###+[,;\t]"
COMMENT = re.compile(rf"\s*(?!{_FAULT})(#|%|//)")
_SPACED_CELL = re.compile(r"""("[^"]*"|'[^']*'|\S+)((?:\s+(?:\([^()]*\)|\[[^\[\]]*\]))?)""")


def line_blocks(file: TextIO, size: int = _LONGEST_LINE) -> Iterator[tuple[list[str], bool]]:
    """Yield lists of lines from the file's start, and whether the last of them lacks its end."""
    file.seek(0)
    text = file.read(size)
    while text:
        following = file.read(size)
        if len(following) < size:  # A memory card pads its last block with zeros.
            text = (text + following).rstrip("\0\x1a")
            yield text.removesuffix("\n").split("\n"), not text.endswith("\n")
            return
        lines = text.split("\n")
        text = lines.pop()
        if len(text) >= _LONGEST_LINE:
            raise ValueError(
                f"it has a line of over {_LONGEST_LINE:,} characters; "
                "give each channel a column and each sample a row."
            )
        yield lines, False
        text += following


def split(line: str, delimiter: str) -> list[str]:
    """Return a line's cells. A quote never reaches past its line."""
    if delimiter == " ":
        if not re.search(r"""["'(\[]""", line):
            return line.split()
        return [cell.strip('"') + unit for cell, unit in _SPACED_CELL.findall(line)]
    if '"' not in line:
        return line.split(delimiter)
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
