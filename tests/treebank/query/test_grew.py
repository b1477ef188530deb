"""The matcher against one that tries every assignment of nodes, and the parser against the manual."""

import operator
import re
from itertools import combinations, product
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from treebank.errors import EnrichError
from treebank.formats.conllu_scanner import read_words
from treebank.formats.corpus import Corpus
from treebank.query import limits
from treebank.query.graphs import Graph
from treebank.query.grew import is_grew, read_grew
from treebank.query.unseen import Unseen
from treebank.sentence import DEPENDENCIES, Sentence


def graph_of(*texts):
    return Graph(read_words([Sentence("f", 1, 1, 1, text, "f", dialect=DEPENDENCIES) for text in texts]))


def matchings(request, graph):
    asked = read_grew(request)
    found = asked.match(graph, Unseen())
    columns = [graph.id[found[name]].tolist() for name in sorted(asked.names)]
    return sorted(zip(graph.sentence[found["="]].tolist(), *columns, strict=True))


@st.composite
def sentences(draw):
    """The anchor, and then a dict for each word."""
    order = draw(st.permutations(range(1, draw(st.integers(1, 6)) + 1)))
    nodes = [{"form": "__0__"}] + [{} for _ in order]
    for place, number in enumerate(order):
        nodes[number] = {
            "form": draw(st.sampled_from(["a", "ab", "B"])),
            "upos": draw(st.sampled_from("NV")),
            "head": draw(st.sampled_from([0, *order[:place], *order[:place]])),
            "label": draw(st.sampled_from(["x", "x:p", "y", "y:q@d"])),
        } | draw(st.sampled_from([{}, {"Case": "Nom"}, {"Case": "Acc"}]))
    return nodes


def as_conllu(nodes):
    lines = [f"# size = {len(nodes) - 1}"]
    for number, word in enumerate(nodes[1:], 1):
        feats = f"Case={word['Case']}" if "Case" in word else "_"
        cells = [number, word["form"], "_", word["upos"], "_", feats, word["head"], word["label"], "_", "_"]
        lines.append("\t".join(map(str, cells)))
    return "\n".join(lines)


NODE_TESTS = {
    "[]": lambda w: True,
    "[upos]": lambda w: "upos" in w,
    "[upos=N]": lambda w: w.get("upos") == "N",
    "[Case<>Nom]": lambda w: w.get("Case") == "Acc",
    "[!Case]": lambda w: "Case" not in w,
    "[Case=Nom|Acc, upos=V]|[form=a]": lambda w: ("Case" in w and w["upos"] == "V") or w["form"] == "a",
    '[form=re"a."]': lambda w: w["form"] == "ab",
    "[form=/b|a/i]": lambda w: w["form"] in ("a", "B"),
}
ARROWS = {
    "->": {"x", "x:p", "y", "y:q@d"},
    "-[x]->": {"x"},
    "-[x:p|y]->": {"x:p", "y"},
    "-[^x|y]->": {"x:p", "y:q@d"},
    "-[1=x]->": {"x", "x:p"},
    "-[2<>p]->": {"y:q@d"},
    "-[2=*, !deep]->": {"x:p"},
    '-[re"y.*"]->': {"y", "y:q@d"},
}
SIGNS = {"=": operator.eq, "<": operator.lt, ">=": operator.ge}


def above(nodes, node):
    return [nodes[node]["head"], *above(nodes, nodes[node]["head"])] if node else []


def both(nodes, a, b, name, compare):
    return name in nodes[a] and name in nodes[b] and compare(nodes[a][name], nodes[b][name])


def crosses(one, other):
    return one[0] < other[0] < one[1] < other[1] or other[0] < one[0] < other[1] < one[1]


def is_projective(nodes):
    spans = [sorted((number, word["head"])) for number, word in enumerate(nodes) if number]
    return not any(crosses(*pair) for pair in combinations(spans, 2))


@st.composite
def clauses(draw, names, tag):
    """Its text, and what it means for a sentence `s` and an assignment `m`."""
    a, b, c, d = (draw(st.sampled_from(names)) for _ in range(4))
    tests, arrow, sign = (draw(st.sampled_from(list(each))) for each in (NODE_TESTS, ARROWS, SIGNS))
    n, labels = draw(st.integers(-2, 2)), ARROWS[arrow]

    def with_edges(text, holds):
        def meaning(s, m):
            are_edges = s[m[b]].get("head") == m[a] and s[m[d]].get("head") == m[c]
            return are_edges and holds(sorted((m[a], m[b])), sorted((m[c], m[d])), s, m)

        return f"e{tag}: {a} -> {b}; f{tag}: {c} -> {d}; " + text.format(e=f"e{tag}", f=f"f{tag}"), meaning

    simple = [
        (f"{a} {tests}", lambda s, m: NODE_TESTS[tests](s[m[a]])),
        (f"{a} {arrow} {b}", lambda s, m: s[m[b]].get("head") == m[a] and s[m[b]]["label"] in labels),
        (f"* {arrow} {a}", lambda s, m: s[m[a]].get("label") in labels),
        (f"{a} {arrow} *", lambda s, m: any(w.get("head") == m[a] and w["label"] in labels for w in s)),
        (f"{a} ->> {b}", lambda s, m: m[a] in above(s, m[b])),
        (f"{a} < {b}", lambda s, m: m[a] + 1 == m[b]),
        (f"{a} << {b}", lambda s, m: m[a] < m[b]),
        (f"{a} >> {b}", lambda s, m: m[a] > m[b]),
        (f"{a}.__id__ < {b}.__id__", lambda s, m: m[a] < m[b]),
        (f"delta({a},{b}) {sign} {n}", lambda s, m: SIGNS[sign](m[b] - m[a], n)),
        (f"length({a},{b}) {sign} {n}", lambda s, m: SIGNS[sign](abs(m[b] - m[a]), n)),
        (f"{a}.Case = {b}.Case", lambda s, m: both(s, m[a], m[b], "Case", operator.eq)),
        (f"{a}.Case <> {b}.Case", lambda s, m: both(s, m[a], m[b], "Case", operator.ne)),
        (f'{a}.form <> "a"', lambda s, m: s[m[a]]["form"] != "a"),
        ('meta.size <> "3"', lambda s, m: len(s) != 4),
    ]
    of_edges = [
        with_edges("{e} >< {f}", lambda e, f, s, m: crosses(e, f)),
        with_edges("{e} << {f}", lambda e, f, s, m: f[0] <= e[0] and e[1] <= f[1]),
        with_edges("{e} <> {f}", lambda e, f, s, m: e[1] <= f[0] or f[1] <= e[0]),
        with_edges(f"{a} << {{f}}", lambda e, f, s, m: f[0] < m[a] < f[1]),
        with_edges("{e}.label = {f}.label", lambda e, f, s, m: s[m[b]]["label"] == s[m[d]]["label"]),
    ]
    return draw(st.sampled_from(simple + of_edges))


@st.composite
def items(draw, outer, pool, tag):
    own = draw(st.lists(st.sampled_from(pool), unique=True, min_size=0 if outer else 1, max_size=3))
    chosen = [draw(clauses(outer + own, f"{tag}_{place}")) for place in range(draw(st.integers(1, 2)))]
    parts = draw(st.permutations([f"{name} []" for name in own] + [text for text, _ in chosen]))
    return own, "; ".join(parts), [meaning for _, meaning in chosen]


def extensions(nodes, bound, item):
    names, _, meanings = item
    for choice in product(range(len(nodes)), repeat=len(names)):
        assignment = bound | dict(zip(names, choice, strict=True))
        injective = [node for name, node in assignment.items() if not name.endswith("$")]
        if len(set(injective)) == len(injective) and all(holds(nodes, assignment) for holds in meanings):
            yield assignment


@settings(max_examples=200)
@given(st.lists(sentences(), min_size=2, max_size=4), st.data())
def test_the_matcher_equals_brute_force(corpus, data):
    pattern = data.draw(items([], ["A", "B", "C", "D$"], "p"))
    keywords = data.draw(st.lists(st.sampled_from(["with", "without"]), max_size=2))
    filters = [(keyword, data.draw(items(pattern[0], ["X", "Y$"], "w"))) for keyword in keywords]
    structure = data.draw(st.sampled_from(["is_tree", "is_not_cyclic", "is_projective", "is_not_projective"]))
    parts = [f"{keyword} {{ {item[1]} }}" for keyword, item in [("pattern", pattern), *filters]]
    request = "\n".join(data.draw(st.permutations([*parts, f"global {{ {structure} }}"])))
    expected = []
    for number, nodes in enumerate(corpus):
        if "projective" in structure and is_projective(nodes) != (structure == "is_projective"):
            continue
        for found in extensions(nodes, {}, pattern):
            if all(bool(list(extensions(nodes, found, item))) == (keyword == "with") for keyword, item in filters):
                expected.append((number, *(found[name] for name in sorted(found))))
    assert matchings(request, graph_of(*map(as_conllu, corpus))) == sorted(expected), request


def test_the_expected_counts(data):
    path = data.parent / "expected" / "grew.tsv"
    if not path.is_file():
        pytest.skip("no expected counts beside the data")
    graph = Graph(read_words(list(Corpus([data / "ewt" / "2.16"]).as_dependencies("the test"))))
    for count, request in (line.split("\t") for line in path.read_text().splitlines()[1:]):
        assert len(read_grew(request).match(graph, Unseen())["="]) == int(count), request


FRENCH = """# sent_id = fr-1
# text = Votre café du 100%
1	Votre	votre	DET	_	Number=Sing|Number[psor]=Plur	2	det	_	wordform=votre
2	cafe\u0301	café	NOUN	_	PronType=Int,Rel	0	root	_	Case=Gen|Gloss=3.POSS
3-4	du	_	_	_	_	_	_	_	_
3	de	de	ADP	_	_	5	case	_	a remark
4	le	le	DET	_	_	5	det	_	_
4.1	x	x	X	_	_	_	_	2:dep	_
5	100%	_	NUM	_	Person=3	2	nmod:зад	_	_"""


@pytest.mark.parametrize(
    ("clause", "ids"),
    [
        ("X", [0, 1, 2, 3, 4, 5]),
        ('X [form="__0__"]', [0]),
        ("X [!lemma]", [0, 5]),
        ("X [Number__psor=Plur]", [1]),
        ('X [form="café"]', [2]),
        ('X [form="100%"] % a comment\n', [5]),
        ("X [PronType=Rel]", []),
        ('X [PronType="Int,Rel"]', [2]),
        ("X [Case]", []),
        ("X [__MISC__Case=Gen, Gloss=/.*poss/i]", [2]),
        ("X [__RAW_MISC__]", [3]),
        ("X [textform=du]", [3]),
        ('X [textform="_"]', [4]),
        ("X []; X.form <> X.wordform", [1]),
        (r'X [form=re"\(d\|l\)e"]', [3, 4]),
        ('X [form=re"(d|l)e"]', []),
        ("X [form=/e/]", []),
        ("X []; X.Person > 2", [5]),
        ('* -[2="зад"]-> X', [5]),
        ('X [upos=ADP]\n X.lemma =\n /d./\n meta.text = re".*\\bdu\\b.*"', [3]),
        ("X [upos=ADP]; !meta.speaker; meta.sent_id = *", [3]),
        ('X [upos=ADP] } global { sent_id = "a" | "fr-1"', [3]),
        ('X [upos=ADP] } global { sent_id <> "a" | "fr-1"', []),
        ("X [upos=DET] } with { e: H -> X; e.length = 1; e.1 = det } pattern { X [Number]", [1]),
    ],
)
def test_what_the_manual_says_of_conllu(clause, ids):
    assert matchings(f"pattern {{ {clause} }}", graph_of(FRENCH)) == [(0, each) for each in ids]


@pytest.mark.parametrize(
    ("text", "said", "under_caret"),
    [
        ("pattern { X -[E:nsubj]-> Y }", "enhanced arcs", "E:"),
        ("pattern { X -[1=obj, enhanced=yes]-> Y }", "enhanced arcs", "enhanced"),
        ("pattern { X [lemma=lex.verb] }", "lexicons", "lex"),
        ("pattern { X []; X.lemma = lex.verb }", "lexicons", "lex"),
        ("pattern { X [] } commands { del_node X }", "commands", "commands"),
        ("pattern { X [upos=VERB }", "a comma, or ]", "}"),
        ("pattern { X [] ", "never closed", "{"),
        ("pattern { X [] Y [] }", "expected ;", "Y"),
        ("pattern { X -> Y; X << Y Y }", "expected ;", "Y }"),
        ("pattern { V -> O; O << v }", "Did you mean V?", "v"),
        ("pattern { X -[1=a, 2]-> Y }", "2=*", "]"),
        ("pattern { e: X -> Y; e < X }", "cannot stand", "<"),
        ("pattern { e: X -> Y; e: Y -> Z }", "taken", "e: Y"),
        ("pattern { X [form=/(/] }", "faulty", "/("),
        ("patern { X -[obj]-> Y }", "Did you mean pattern?", "patern"),
        ("global { is_nice }", "is_projective", "is_nice"),
    ],
)
def test_a_fault_is_named_and_shown(text, said, under_caret):
    assert is_grew(text)
    with pytest.raises(EnrichError, match=re.escape(said)) as error:
        read_grew(text)
    *_, line, caret = str(error.value).split("\n")
    assert line[caret.index("^") :].startswith(under_caret)


TOKENS = 'pattern with { } [ ] X Y e : ; -> -[ ]-> ->> * . = <> < >< | , ! " / re % \n 1 upos meta length( )'


@settings(max_examples=300)
@given(st.lists(st.sampled_from(TOKENS.split(" ")), max_size=8))
def test_any_text_is_matched_or_gets_a_caret(tokens):
    try:
        found = matchings(f"pattern {{ X -> Y; {' '.join(tokens)} }}", graph_of(FRENCH))
    except EnrichError as error:
        assert str(error).endswith("^")
    else:
        assert all(sentence == 0 for sentence, *_ in found)


def test_a_wide_request_is_matched_in_halves_or_refused():
    graph, request = graph_of(*[FRENCH] * 8), "pattern { X []; Y [] }"
    expected = matchings(request, graph)
    with mock.patch.object(limits, "MAX_HELD", 40):
        assert matchings(request, graph) == expected
        with pytest.raises(EnrichError, match="too costly"):
            matchings("pattern { X []; Y []; Z [] }", graph)
