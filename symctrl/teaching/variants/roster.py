"""A class list, as spreadsheets save it. Every cell stays text: 007 is not 7."""

from __future__ import annotations

import csv
import io
import re
import sys
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from symctrl.errors import InputError
from symctrl.problems import limits
from symctrl.problems.decoding import cleaned, decoded, opened
from symctrl.problems.source import place, shortened

_HEADINGS = {
    "id": "studentid studentnumber studentno idnumber sisuserid orgdefinedid matriculationnumber matrikelnummer "
    "matricule 学号 id userid username login email emailaddress",
    "name": "name fullname studentname student 姓名",
    "first": "firstname givenname forename vorname prénom",
    "last": "lastname familyname surname nachname nom",
}
"""The better ones first."""
_FOOTERS = ("total", "sum", "average", "mean", "count", "summe", "合计", "总计")
_DELIMITERS = ",;\t|"
_LONGEST_STEM_BYTES = 80


@dataclass(frozen=True)
class Student:
    id: str = ""
    name: str = ""

    @property
    def file_stem(self) -> str:
        """Letters and digits of any script, and nothing that a path, a shell or TeX would act on."""
        kept = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in f"{self.id} {self.name}")
        encoding = sys.getfilesystemencoding()
        stem = "-".join(kept.split()).encode(encoding, "ignore")[:_LONGEST_STEM_BYTES]
        return stem.decode(encoding, "ignore").rstrip("-")


class _Header(NamedTuple):
    row: int
    delimiter: str
    width: int
    columns: dict[str, int]


def read_roster(path: Path, encoding: str = "", id_column: str = "", name_column: str = "") -> list[Student]:
    file, text = str(path), _text(path, encoding)
    named = {role: _folded(heading) for role, heading in (("id", id_column), ("name", name_column)) if heading}
    rows, columns = _table(text, file, named)
    (_, header), *body = rows
    students: dict[Student, int] = {}
    lines: dict[str, int] = {}
    for line, row in body:
        if row == header:  # as on each page of a printed list
            continue
        if any(row[len(header) :]):
            raise InputError(f"{place(file, line)}this row has more cells than the header; quote a name with a comma")
        cells = {role: row[column] if column < len(row) else "" for role, column in columns.items()}
        name = " ".join(filter(None, (cells.get("first") or cells.get("name"), cells.get("last"))))
        student = Student(cells.get("id", ""), name)
        known_as = student.id if "id" in columns else student.name
        if fault := _fault(known_as, "id" if "id" in columns else "name", lines):
            raise InputError(place(file, line) + fault)
        students[student] = lines[known_as] = line
    if not students:
        raise InputError(f"{file}: there is no student under the header")
    return list(students)


def _fault(known_as: str, role: str, lines: dict[str, int]) -> str:
    if not known_as:
        return f"this row has no {role}; fill it in, or delete the row"
    if _folded(known_as) in _FOOTERS:
        return f"'{known_as}' is no student; delete the row"
    if known_as in lines:
        return f"the {role} '{shortened(known_as)}' is on line {lines[known_as]} too"
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", known_as, re.IGNORECASE):
        return f"the spreadsheet has rounded this id to {known_as}; format the column as text and enter it again"
    return ""


def _text(path: Path, encoding: str) -> str:
    with opened(path) as file:
        data = file.read(limits.FILE_BYTES + 1)
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path} is a workbook; save the sheet as CSV UTF-8")
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"{path}: the file is too large: the limit is {limits.FILE_BYTES // 2**20} MiB")
    try:
        text = data.decode(encoding) if encoding else decoded(data, str(path))
    except LookupError:
        raise InputError(f"--encoding: unknown encoding '{encoding}'") from None
    except ValueError:
        raise InputError(
            f"{path} is not {encoding or 'UTF-8'} text; save it as CSV UTF-8, "
            "or name its encoding, as in --encoding cp1252 or --encoding gbk"
        ) from None
    return cleaned(text.replace("\ufeff", "").rstrip("\0"))


def _table(text: str, file: str, named: dict[str, str]) -> tuple[list[tuple[int, list[str]]], dict[str, int]]:
    """The rows from the header on, and the columns to read. The header tells the delimiter."""
    headers: list[_Header] = []
    for delimiter in _DELIMITERS:
        try:
            for number, (_, row) in enumerate(_rows(text, delimiter, file)):
                if columns := _columns(row, named):
                    headers.append(_Header(number, delimiter, len(row), columns))
                if number > 20:
                    break
        except InputError:
            continue  # quotes make sense with the right delimiter only
    if not headers:
        wanted = " and ".join(f"'{heading}'" for heading in named.values()) or "'id' or 'name'"
        raise InputError(f"{file}: no header row with {wanted} is found; add one, or give --id-column or --name-column")
    best = max(headers, key=lambda header: (len(header.columns), header.width))
    return list(_rows(text, best.delimiter, file))[best.row :], best.columns


def _rows(text: str, delimiter: str, file: str) -> Iterator[tuple[int, list[str]]]:
    """Those with something in them, each with its first line."""
    reader, line = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True), 1
    try:
        for row in reader:
            if any(cell.count("\n") and delimiter in cell for cell in row):
                raise InputError(f"{place(file, line)}a quotation mark is not closed")
            if any(cells := [*map(_cell, row)]) and not cells[0].startswith("# "):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{place(file, line)}this is not CSV ({error})") from None


def _cell(text: str) -> str:
    """Without control characters, and without the ="007" or '007 that keeps a spreadsheet from reading a number."""
    visible = "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text.replace("\u200b", ""))
    text = unicodedata.normalize("NFC", " ".join(visible.split()))
    guarded = re.fullmatch(r"""="(.*)"|'([-+=@\d].*)""", text)
    return guarded[1] or guarded[2] or "" if guarded else text


def _columns(row: Sequence[str], named: dict[str, str]) -> dict[str, int]:
    headings = [*map(_folded, row)]
    if not all(heading in headings for heading in named.values()):
        return {}
    wanted = {role: words.split() for role, words in _HEADINGS.items() if role == "id" or "name" not in named}
    wanted |= {role: [heading] for role, heading in named.items()}
    found = {role: [headings.index(word) for word in words if word in headings] for role, words in wanted.items()}
    columns = {role: places[0] for role, places in found.items() if places}
    if "name" in columns and ("first" in columns) != ("last" in columns):  # Name, Vorname
        columns["last" if "first" in columns else "first"] = columns.pop("name")
    return columns


def _folded(heading: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKC", heading).casefold() if c.isalnum())
