import csv
import io

from hypothesis import given, settings
from hypothesis import strategies as st

from enrich.cleaning.cells import Cells
from enrich.cleaning.marks import read_list

NOTES = st.lists(st.text("aé\"',;\t|\r\n \x85\u2028قب", max_size=8), min_size=3, max_size=3)
ENCODINGS = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"])


@settings(max_examples=100, derandomize=True, deadline=None)
@given(NOTES, st.sampled_from(",;\t"), ENCODINGS, st.integers(0, 2))
def test_a_mark_changes_its_cell_alone(tmp_path_factory, notes, separator, encoding, marked):
    def written(mark):
        rows = [
            [at, note, mark * (at == marked), f"s{at:014}", note] for at, note in enumerate([*notes, *["plain"] * 9])
        ]
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows([["sentence", "mine", "accept", "id", "more"], *rows])
        return text.getvalue().encode(encoding)

    path = tmp_path_factory.mktemp("list") / "list.csv"
    path.write_bytes(written(""))
    sheet = read_list(path)
    cells = Cells(path, written(""), sheet)
    cells.mark(sheet.rows[marked], "accept", True)
    cells.write()
    assert path.read_bytes() == written("x")
