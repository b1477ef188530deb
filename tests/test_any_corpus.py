"""Every command that reads trees, on the start of every real corpus: what must hold anywhere."""

import gzip
import re
import shlex

import pytest
from surface import command_surface

import enrich
from enrich.workbench.workspace import Workspace
from treebank.formats.scanner import read_table

CORPORA = [
    "craft/train",
    "craft/dev",
    "icepahc/trees",
    "icepahc/trees-2024",
    "plaeme/2018",
    "plaeme/2023",
    "keyaki",
    "kinds/yiddish",
    "kinds/greek",
    "kinds/greynir",
    "arabic-pud",
    "atb-tags",
    "ewt/2.10",
    "ewt/2.16",
    "pud/cs",
    "pud/de",
    "pud/en",
    "pud/fr",
    "pud/hi",
    "pud/tr",
]
TREES = 30  # of each of two files
COMMANDS = (
    "run IN -o out --types all --no-report",
    "induce IN -o grammar.xml",
    "convert IN -o all.mrg",
    "query __<(__<__) IN -o hits.csv",
    "variation IN --variant one=__<:__ --variant more=__<2__ --by file -o shares",
    "suspects IN -o suspects.csv --limit 5",
    "rewrite /^[NV]P/=n IN --do 'relabel n XP' -o rewritten/",
    "diff IN all.mrg -o changes.csv",
    "parser train IN -o parser.model --ranking cooccurrence",
    "parser add parser.model IN -o more.model",
    "parser evaluate IN all.mrg",
    "chunker derive IN -o chunks.txt",
    "tagger train IN -o tagger.model --method hmm",
    "ngram induce IN -o ngrams.txt --max-rules 20",
)
ON_OUTPUTS = ("search out --limit 3", "compare out out -o compared", "apply suspects.csv --dry-run")
ON_TAGS = (
    "parser parse",
    "parser draft",
    "chunker train",
    "chunker chunk",
    "chunker evaluate",
    "tagger tag",
    "tagger evaluate",
    "ngram parse",
    "ngram evaluate",
)
VERB = re.compile(r"(.*\+)?(VB|[VDHBR]A[NG]|VPR|BE|HV|MD|DO|RD|VERB|so_)")
CLAUSE = re.compile(r"(IP|VP)\b")


def start_of(path):
    text = (gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()).decode()
    if ".conllu" in path.suffixes:
        return "\n\n".join(text.split("\n\n")[:TREES]).rstrip() + "\n\n"
    starts = [found.start() for found in re.finditer(r"^\(", text, re.M)]
    return text[: starts[TREES]] if len(starts) > TREES else text


def plain_count(text):
    """Of the words, by other means than our readers'."""
    if re.search(r"^1\t", text, re.M):
        return len(re.findall(r"^\d+\t", text, re.M))
    text = re.sub(r"\((?:ID\S*|CODE|URL|COMMENT|FORMAT|lemma|exp_\w+|-NONE-)\s[^()]*\)", "", text)
    leaves = re.findall(r"\(([^\s()]+)\s+([^\s()][^()]*?)\s*\)", text)
    silent = r"(0|\*|\*[^*]+\*)(-\w+)*" if "(IP-" in text else "(?!)"
    return sum(tag in ("NUM", "FW") or not re.fullmatch(silent, word) for tag, word in leaves)


@pytest.fixture(params=CORPORA)
def corpus(request, data, write):
    folder = data / request.param
    files = sorted(folder.glob("*") if folder.is_dir() else folder.parent.glob(f"{folder.name}.*"))
    files = [file for file in files if file.suffix != ".txt"]
    written = [
        write(start_of(file), f"in/{file.name.removesuffix('.gz')}")
        for file in dict.fromkeys(files[:: len(files) - 1 or 1])
    ]
    return written[0].parent


def test_the_lists_are_whole(data):
    found = {
        file.parent.relative_to(data).as_posix()
        for file in data.rglob("*")
        if re.search(r"\.(psd|tree|gld|conllu|gz)$", file.name)
    }
    assert found == {name if (data / name).is_dir() else name.partition("/")[0] for name in CORPORA}
    reading = {
        name.removeprefix("enrich ")
        for name, taken in command_surface().items()
        if any(each.startswith("argument*-1") for each in taken)
    }
    assert all(any(line.startswith(name) for line in (*COMMANDS, *ON_TAGS, "open")) for name in reading)


def test_what_holds_anywhere(corpus, cli):
    for line in (*COMMANDS, *ON_OUTPUTS):
        cli(*shlex.split(line.replace("IN", str(corpus))))
    result = enrich.load(corpus.parent / "out")
    expected = sum(plain_count(file.read_text(encoding="utf-8")) for file in corpus.iterdir())
    assert result.summary["words"] == result.sentences["words"].sum() == expected
    assert sum(len(tree.leaves()) for tree in enrich.read(corpus)) == expected
    assert sum(len(tree.leaves()) for tree in enrich.read(corpus.parent / "rewritten")) == expected
    opened = Workspace(enrich.read(corpus)._sentences, None, read_only=True, arguments=[])
    assert sum(map(len, opened.files.values())) == sum(1 for _ in enrich.read(corpus))
    assert enrich.diff(corpus, corpus).empty
    assert enrich.compare(result, result).empty
    assert_verbs_head_clauses(corpus, result)


def assert_verbs_head_clauses(corpus, result):
    table = read_table(list(enrich.read(corpus)._sentences))
    labels, forms = table.label.tolist(), table.form.tolist()
    verbs = {}
    for row in table.words.tolist():
        if VERB.match(labels[row]) and CLAUSE.match(labels[table.parent[row]]):
            verbs.setdefault(table.parent[row], set()).add(forms[row])
    elided = {table.parent[row] for row, label in enumerate(labels) if VERB.match(label) and row not in table.words}
    heads = dict(zip(table.phrases.tolist(), result.phrases["head"], strict=True))
    assert verbs
    assert [
        (heads[row], own) for row, own in verbs.items() if heads[row] not in {*own, "to"} and row not in elided
    ] == []


@pytest.mark.parametrize("line", COMMANDS)
def test_every_command_warns_alike(line, cli, write):
    odd = write(enrich.sample("english").read_text(encoding="utf-8") + "(S (NP (DT the) cat) (VP (VBD sat)))\n")
    cli("convert", odd, "-o", "all.mrg")
    if "parser add" in line:
        cli("parser", "train", odd, "-o", "parser.model", "--ranking", "cooccurrence")
    said = cli(*shlex.split(line.replace("IN", str(odd)))).stderr
    assert len(re.findall(r"in.mrg:27:17: the word 'cat' has no tag; kept", said)) == 1
