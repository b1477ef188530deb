import datetime

import pytest
from openpyxl import Workbook

from enrich import EnrichError
from treebank.formats.sheets import read_sheet


def workbook(*rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    return book


def read(book, path):
    book.save(path)
    return read_sheet(path)


@pytest.mark.parametrize("name", ["t.xlsx", "t.csv"])
def test_a_workbook_is_known_by_its_content(tmp_path, name, caplog):
    book = workbook(
        ["Our texts"],
        [],
        [None, "file", "year", "seen", "code", "done"],
        [None, " نص ", 1400.0, datetime.datetime(2020, 1, 2), 7, True],
        [None, "b", None, None, 0.1 + 0.2],
    )
    book.active["E4"].number_format = "000"
    book.active.merge_cells("C4:C5")
    assert read(book, tmp_path / name) == [
        (3, ["file", "year", "seen", "code", "done"]),
        (4, ["نص", "1400", "2020-01-02", "007", "TRUE"]),
        (5, ["b", "1400", "", "0.3", ""]),
    ]
    assert not caplog.text


def test_what_is_not_read_is_named(tmp_path, caplog):
    book = workbook(["file", "year"], ["a", "=1+1"])
    book.create_sheet("blank", 0)
    book.create_sheet("more").append(["x", "y"])
    assert read(book, tmp_path / "t.xlsx") == [(1, ["file", "year"]), (2, ["a", ""])]
    assert "only the first sheet, 'Sheet'" in caplog.text
    assert "formulas without a result, as in B2" in caplog.text


@pytest.mark.parametrize("content", [b"PK\x03\x04 cut short", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0"])
def test_a_damaged_or_old_workbook(write, content):
    with pytest.raises(EnrichError, match=r"t\.xlsx: .*Save the table as"):
        read_sheet(write(content, "t.xlsx"))


def test_an_empty_workbook(tmp_path):
    with pytest.raises(EnrichError, match="empty"):
        read(workbook(), tmp_path / "t.xlsx")


def test_the_lines_of_a_cell_do_not_outvote_the_rows(write):
    rows = read_sheet(write('id,note\n1,"a; b\nc; d\ne; f\ng; h"\n', "list.csv"))
    assert [cells for _, cells in rows] == [["id", "note"], ["1", "a; b\nc; d\ne; f\ng; h"]]
