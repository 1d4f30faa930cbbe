"""Class lists as spreadsheets save them."""

import pytest

from symctrl.errors import InputError
from symctrl.teaching.variants.roster import Student, read_roster

CLASS = [Student("007", "Étudiant A"), Student("1e3", "学生, B")]


def roster(tmp_path, content, **options):
    path = tmp_path / "class.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_roster(path, **options)


@pytest.mark.parametrize(
    "content",
    [
        'id,name\n007,Étudiant A\n1e3,"学生, B"',
        "\ufeffsep=;\r\nStudent ID;Full name;\r\n007;Étudiant A;\r\n;;\r\n1e3;学生, B;\r\n",
        "Name\tE-mail\tID\rÉtudiant A\tx\t007\r学生, B\ty\t1e3\r".encode("utf-16"),
        'Class list, autumn\n\n学号, 姓名\n"=""007""", E\u0301tudiant\u00a0A \n1e3, "学生, B"\n',
        "Matrikelnummer;Name;Vorname\n'007;A;Étudiant\n1e3;B;学生,\n",
    ],
)
def test_the_same_class_in_many_spellings(tmp_path, content):
    assert roster(tmp_path, content) == CLASS


def test_a_code_page_and_other_headings_can_be_named(tmp_path):
    content = "Nr;Wer\n007;Étudiant A\n".encode("cp1252")
    assert roster(tmp_path, content, encoding="cp1252", id_column="nr", name_column="Wer") == CLASS[:1]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("id,name\n1,É".encode("cp1252"), "--encoding"),
        (b"PK\3\4", "workbook"),
        ("", "no header"),
        ("1,A\n2,B", "no header"),
        ("id,name\n", "no student"),
        ("id,name\n1,A\n1,B", "line 3: the id '1' is on line 2 too"),
        ("id,name\n1,A\n,B", "line 3: this row has no id"),
        ("id,name\n1,A\nTotal,1", "line 3: 'Total' is no student"),
        ("id,name\n1,A, B", "line 2: .*more cells"),
        ("id,name\n2.02401E+11,A", "line 2: .*rounded"),
        ('id,name\n1,"A\n2,B\n', "line 2: a quotation mark"),
    ],
)
def test_a_doubtful_roster_is_refused(tmp_path, content, reason):
    with pytest.raises(InputError, match=reason):
        roster(tmp_path, content)


def test_a_name_is_only_letters_in_a_file_name():
    assert Student("../7", "A/B: $x$ 学生").file_stem == "7-A-B-x-学生"
    assert len(Student("1", "学" * 500).file_stem.encode()) <= 80
