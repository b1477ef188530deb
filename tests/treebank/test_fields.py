import pytest
from openpyxl import Workbook
from places import CASES

import enrich
from enrich import EnrichError
from reports.fields import FieldLayout
from treebank.formats.field_template import FieldTemplate
from treebank.formats.fields import spell_fields
from treebank.sentence import Sentence

TREE = "( (S (A a)) (ID x.1))\n"
FIELDS = CASES / "fields"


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


def by_file(source, **options):
    hits = enrich.read(source, **options).query("S").drop_duplicates("file").set_index("file")
    return hits.astype(object).fillna("")


def test_a_row_does_not_serve_a_namesake_in_another_folder(caplog):
    table = FIELDS / "two.csv"
    years = by_file(FIELDS / "two", metadata=table)["year"]
    assert years.to_dict() == {"early/letters.mrg": 1400, "late/letters.mrg": ""}
    assert "no row for 1 sentence of late/letters.mrg" in caplog.text
    assert "year" not in by_file(FIELDS / "two" / "late", metadata=table)
    assert by_file(FIELDS / "two" / "early", metadata=table)["year"].tolist() == [1400]


@pytest.mark.parametrize(
    ("rows", "years", "warning"),
    [
        ("C:\\texts\\early\\letters,1\nC:\\texts\\late\\letters,2", [1, 2], ""),
        ("letters.mrg,1\nlate/letters,2", [1, 2], ""),
        ("letters,1", [1, 1], "serves both"),
        ("early/letters,1\nlate/letters.a,2\nlate/letters.b,3", [1, ""], "could be late/letters.a or"),
    ],
)
def test_the_closest_row_serves(write, caplog, rows, years, warning):
    assert by_file(FIELDS / "two", metadata=write(f"file,year\n{rows}", "t.csv"))["year"].tolist() == years
    assert warning in caplog.text if warning else not caplog.text


@pytest.mark.parametrize(
    "table",
    [
        (FIELDS / "tworow.csv").read_text(),
        "file,Details,,\n,year,genre,words\ne1,1400,x,10\ne2,1500,y,20",
        "Text,,Values,\nsiglum,year,words,genre\ne1,1400,10,x\ne2,1500,20,y",
        "Corpus:,essays\nfile,year,genre\ne1,1400,x\ne2,1500,y",
        ",file,year,genre\n0,e1,1400,x\n1,e2,1500,y",
        "year,genre,Datei\n1400,x,e1.mrg\n1500,y,e2.mrg",
        "genre,year,source\nx,1400,e1\nx,1450,e3\ny,1500,e2",
        ",year,genre\ne1,1400,x\ne2,1500,y",
    ],
)
def test_layouts_of_a_table(write, tmp_path, table, caplog):
    book = Workbook()
    for line in table.splitlines():
        book.active.append([int(cell) if cell.isdecimal() else cell or None for cell in line.split(",")])
    book.save(tmp_path / "t.xlsx")
    for path in (write(table, "t.csv"), tmp_path / "t.xlsx"):
        assert by_file(FIELDS / "essays", metadata=path)[["year", "genre"]].values.tolist() == [
            [1400, "x"],
            [1500, "y"],
        ]
    assert not caplog.text


def test_a_column_without_a_heading_is_named(write, caplog):
    table = write("file,,genre\ne1,note,x\ne2,,y", "t.csv")
    assert by_file(FIELDS / "essays", metadata=table)["genre"].tolist() == ["x", "y"]
    assert "the column with 'note' has no heading" in caplog.text


def test_values_that_are_spelled_apart_stay_apart():
    found = by_file(FIELDS / "essays", metadata=FIELDS / "nums.csv")
    assert found[["section", "words", "code"]].values.tolist() == [["1.1", 1200, "007"], ["1.10", 12500, "7"]]


@pytest.mark.parametrize(
    ("values", "read"),
    [
        (["950", "1,200", "1 300", "1,234,567.5"], [950, 1200, 1300, 1234567.5]),
        (["1,200", "0,125"], [1.2, 0.125]),
        (["01", "12", "12.0", "١٤٠٠"], [1, 12, 12, 1400]),
        (["1507", "19xx", "?", "n.d."], [1507, None, None, None]),
        (["1.200E+03", "5e-01"], [1200, 0.5]),
        (["14xx", "15xx"], ["14xx", "15xx"]),
        (["1507", "19xx", "early"], ["1507", "19xx", "early"]),
        ([*map(str, range(2_000)), "01999"], [*map(str, range(2_000)), "01999"]),
    ],
)
def test_numbers(values, read):
    sentences = [Sentence("f", 1, 1, 1, "", "f", fields=spell_fields({"n": value})) for value in values]
    layout = FieldLayout().note(sentence.fields for sentence in sentences)
    assert layout.table(sentences)["n"].to_pylist() == read


@pytest.mark.parametrize(
    ("template", "name", "values"),
    [
        ("{year}{dialect}-{text}.psd", "1620e-lev-tov-1.psd", ["1620", "e", "lev-tov-1"]),
        ("{year}{dialect}-{text}.psd", "19xxe-argentine.psd", ["19xx", "e", "argentine"]),
        ("{year}*", "1507w-bovo.psd", ["1507"]),
        ("*{year}.psd", "bovo1507.psd", ["1507"]),
        ("{text}{part}", "luke12.psd", ["luke", "12"]),
        ("{year:4}{month}", "150712.psd", ["1507", "12"]),
        ("{text}{dialect:1}.psd", "bovow.psd", ["bovo", "w"]),
    ],
)
def test_fields_that_touch(template, name, values):
    assert list(FieldTemplate(template)(Sentence(name, 1, 1, 1, "", name)).values()) == values


def test_a_point_that_may_mark_thousands_is_named(write, caplog):
    by_file(FIELDS / "essays", metadata=write("file;words;rate\ne1;950;0.125\ne2;1.200;1.250", "t.csv"))
    assert "words: 1.200 is read as a fraction" in caplog.text
    assert "rate" not in caplog.text


def test_fields_that_nothing_parts_are_not_guessed(write, caplog):
    assert "year" not in by_file(write(TREE, "150712.psd"), fields="{year}{month}.psd")
    assert "give a width, as in {year:4}" in caplog.text


def test_an_unknown_year_is_missing_and_said_once(write, caplog):
    paths = [write(TREE, name) for name in ("1507w-bovo.psd", "19xxe-argentine.psd")]
    assert enrich.run(paths, fields="{year}{dialect}-{text}.psd").fields["year"].fillna(0).tolist() == [1507, 0]
    assert caplog.text.count("year is a number, so it is missing where it is '19xx'") == 1
