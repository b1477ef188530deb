import pytest

import enrich
from enrich import EnrichError

TREE = "( (S (A a)) (ID x.1))\n"


def fields(source, **options):
    result = enrich.run(source, **options)
    assert enrich.run(result.path / "enriched.xml").fields.equals(result.fields)
    return result.fields.drop(columns=["file", "sentence"]).astype(object).fillna("").to_dict("list")


def test_from_file_names(write, caplog):
    paths = [write(TREE, "1150.first.sci-lin.psd"), write(TREE, "notes.psd")]
    assert fields(paths, fields="{year}.{text}.{genre}.psd") == {
        "year": [1150, ""],
        "text": ["first", ""],
        "genre": ["sci-lin", ""],
    }
    assert "does not fit notes.psd" in caplog.text
    result = enrich.run(paths[0], fields="{year}.{text}.*")
    for hits in (result.query("S"), result.search(category="S")):
        assert hits[["text", "text_field", "year"]].values.tolist() == [["a", "first", 1150]]


@pytest.mark.parametrize(
    "table",
    [
        b"file,year,place\none,1200.5,Sk\xc3\xa1l\n",
        "\ufeffOur texts;;\r\n;;\r\nName; year ;place\r\nONE.psd;1200,5;Skál\r\n;;\r\n".encode(),
        'sep=,\n,"file","year","place"\n,"corpus\\one.psd","1200.5","Skál"\n'.encode("utf-16"),
        "id\tyear\tplace\nx.1\t1200.5\tSkál\n".encode(),
    ],
)
def test_from_a_table_as_it_is_saved(write, table, caplog):
    assert fields(write(TREE, "one.psd"), metadata=write(table, "t.csv")) == {"year": [1200.5], "place": ["Skál"]}
    assert not caplog.text


def test_a_file_without_a_row_is_named(write, caplog):
    fields([write(TREE, "one.psd"), write(TREE, "twoo.psd")], metadata=write("file,a\none,1\ntwo,2", "t.csv"))
    assert "no row for 1 sentence of twoo.psd. Did you mean two?" in caplog.text


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("f,a\none,1\none,2", "t.csv:3: one is listed twice"),
        ("f,a\none,1,2\nb,1", "t.csv:2: .*more cells"),
        ("one\ntwo", "headings"),
        ("f,a,a\nx,1,2", "two columns"),
    ],
)
def test_faulty_tables(write, table, cause):
    with pytest.raises(EnrichError, match=cause):
        enrich.read(write(TREE), metadata=write(table, "t.csv"))


def test_from_notes_and_comments(write):
    assert fields(write(f"( (S (A a)) (METADATA (AUTHOR Ari) (DATE (YEAR 1130))))\n{TREE}")) == {
        "AUTHOR": ["Ari", ""],
        "YEAR": [1130, ""],
    }
    word = "1\ta\ta\tNOUN\t_\t_\t0\troot\t_\t_\n\n"
    text = f"# newdoc id = d1\n# meta::genre = news\n# text = a\n{word}# speaker = B\n{word}# newdoc id = d2\n{word}"
    assert fields(write(text)) == {"doc": ["d1", "d1", "d2"], "genre": ["news", "news", ""], "speaker": ["", "B", ""]}


def test_a_real_table(data, caplog):
    hits = enrich.read(sorted((data / "plaeme" / "2023").iterdir())[:4], metadata=data / "plaeme" / "texts.csv").query(
        "IP-MAT"
    )
    assert hits[["Words", "Localisation broad"]].iloc[0].tolist() == [117, "SW"]
    assert not caplog.text
