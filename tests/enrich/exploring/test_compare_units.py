import pytest

import enrich
from treebank.errors import EnrichError

FIRST, LAST = "(IP (NP (N x)) (VB y))\n", "(IP (VB y) (NP (N x)))\n"


@pytest.fixture
def speakers(tmp_path):
    """Six speakers, each with one habit in all of six files."""
    folder = tmp_path / "trees"
    folder.mkdir()
    for number, first in enumerate([29, 29, 1, 29, 1, 1]):
        for part in range(6):
            name = f"{'north' if number < 3 else 'south'}.s{number}.{part}.mrg"
            (folder / name).write_text(FIRST * first + LAST * (30 - first))
    return enrich.run(enrich.read(folder, fields="{area}.{speaker}.{part}.mrg"), out=tmp_path / "run")


def test_the_unit_decides_what_counts_as_evidence(speakers, tmp_path):
    by_file = enrich.compare(speakers, by="area", min_confidence=0.5)
    by_speaker = enrich.compare(speakers, out=tmp_path / "c", by="area", unit="speaker", min_confidence=0.5)
    assert "(18 against 18)" in by_file.attrs["test"] and by_file["p"].min() < 0.06
    assert "speaker as its units (3 against 3)" in by_speaker.attrs["test"] and by_speaker["p"].min() > 0.3
    assert "One side has only 3 units" in (tmp_path / "c" / "comparison.html").read_text(encoding="utf-8")


def test_two_runs_take_a_unit_and_a_wrong_one_is_named(speakers):
    assert "(6 against 6)" in enrich.compare(speakers, speakers, unit="speaker").attrs["test"]
    with pytest.raises(EnrichError, match="Did you mean speaker"):
        enrich.compare(speakers, by="area", unit="speakr")


def test_one_unit_on_each_side_is_said_to_support_no_claim(speakers):
    table = enrich.compare(speakers, by="area", unit="area")
    assert table.attrs["caveat"].startswith("Each side is one area, so a difference holds of these two only")
