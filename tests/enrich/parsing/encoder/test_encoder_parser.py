"""The parser with an encoder. All but the last test use a tiny one with random weights, and need no network."""

import json
import os
import string
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from places import STORED

import enrich
from enrich import EnrichError, Tree
from enrich.parsing import Parser

torch = pytest.importorskip("torch", reason="needs the encoder extra")
transformers = pytest.importorskip("transformers", reason="needs the encoder extra")
torch.set_num_threads(1)  # the workers take every core already

from enrich.parsing.encoder import batches, network  # noqa: E402

TREES = list(enrich.read(enrich.sample("english")))[:6]
FIXTURE = STORED / "parser-3-encoder.model"


def make_encoder(folder):
    signs = string.ascii_lowercase + string.digits + string.punctuation
    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", *signs, *(f"##{sign}" for sign in signs)]
    sizes = {"hidden_size": 16, "intermediate_size": 16, "num_hidden_layers": 1, "num_attention_heads": 2}
    torch.manual_seed(0)
    config = transformers.BertConfig(vocab_size=len(pieces), max_position_embeddings=32, **sizes)
    transformers.BertModel(config).save_pretrained(folder)
    transformers.BertTokenizer(vocab={piece: number for number, piece in enumerate(pieces)}).save_pretrained(folder)
    return folder


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    return make_encoder(tmp_path_factory.mktemp("tiny"))


@pytest.fixture(scope="module")
def parser(tiny):
    return Parser.train(TREES, encoder=tiny, epochs=80)


def test_it_learns_tags_brackets_and_function_tags(parser):
    result = parser.evaluate(TREES).overall
    assert (result["f1"], result["tagging_accuracy"]) == (100, 100)
    assert "(NP-SBJ " in str(parser.parse(TREES[0].leaves()).tree)


def test_given_tags_are_kept(parser):
    tagged = [(word, "NEW") for word in TREES[0].leaves()]
    assert parser.parse(tagged).tree.pos() == tagged


def test_a_sentence_does_not_depend_on_its_batch(parser, monkeypatch):
    monkeypatch.setattr(network, "has_bfloat16", lambda device: False)
    sentences = [tree.leaves() for tree in enrich.read(enrich.sample("english"))]
    for words, together in zip(sentences, parser.parse_all(sentences), strict=True):
        assert together.score == pytest.approx(parser.parse(words).score, abs=0.01)


def test_it_trains_in_bfloat16_too(tiny, monkeypatch):
    monkeypatch.setattr(network, "has_bfloat16", lambda device: True)
    assert Parser.train(TREES[:2], encoder=tiny, epochs=50).evaluate(TREES[:2]).overall["f1"] > 80


@given(
    st.lists(
        st.text(min_size=1).filter(str.strip) | st.sampled_from(["[SEP]", "\u200f", "x" * 500]), min_size=1, max_size=40
    )
)
def test_any_words_come_back_in_one_tree(parser, words):
    found = parser.parse(words)
    assert [node.word for node in found.tree.subtrees() if not node.children] == words
    assert len(found.confidences) == len(found.tree.phrases())


@given(st.integers(1, 300), st.integers(1, 40))
def test_each_piece_belongs_to_one_window_that_reads_it(length, room):
    found = list(batches.windows(length, room))
    assert [piece for _, used in found for piece in used] == list(range(length))
    assert all(len(read) <= room and set(used) <= set(read) for read, used in found)


def test_k_best_and_explain(parser):
    found = parser.k_best(TREES[0].leaves(), 5)
    assert len({str(each.tree) for each in found}) == len(found) >= 3  # the properties rule some out
    assert [each.score for each in found] == sorted((each.score for each in found), reverse=True)
    explained = found[0].explain()
    assert explained["satisfied"].any() and explained["confidence"].between(0.5, 1).all()


def test_added_trees_bring_new_labels_and_leave_the_old_parser(parser):
    new = Tree.parse("(S (NP-VOC (UH Hey) (NNP Bob)) (XP (NEW glorp) (NEW blip)))")
    before = str(parser.parse(new.leaves()).tree)
    better = parser.with_trees([new])
    assert str(better.parse(new.leaves()).tree.children[0]) == str(new)
    assert better.evaluate(TREES).overall["f1"] > 80
    assert str(parser.parse(new.leaves()).tree) == before


def test_the_commands_need_only_the_model_file(cli, write, tmp_path):
    folder = make_encoder(tmp_path / "encoder")
    write("\n".join(map(str, TREES)))
    assert "on encoder." in cli("parser", "train", "in.mrg", "-o", "model", "--encoder", folder, "--epochs", "2").stdout
    folder.rename(tmp_path / "gone")
    with zipfile.ZipFile(tmp_path / "model") as model:
        assert {name.rpartition(".")[2] for name in model.namelist()} == {"json", "xml", "npy", "safetensors"}
        assert str(tmp_path).encode() not in model.read("network.json")
    write("The cat slept.\n", "text.txt")
    assert Tree.parse(cli("parser", "parse", "model", "text.txt").stdout).leaves() == ["The", "cat", "slept", "."]
    assert "slept" in cli("parser", "parse", "model", "text.txt", "--ranking", "cooccurrence").stdout
    assert "tagging accuracy" in cli("parser", "evaluate", "model", "in.mrg").stdout


@pytest.mark.parametrize("lost", ["config.json", "model.safetensors", "tokenizer.json"])
def test_an_incomplete_encoder_is_refused(tmp_path, lost):
    (make_encoder(tmp_path) / lost).unlink()
    with pytest.raises(EnrichError, match="cannot be loaded"):
        Parser.train(TREES, encoder=tmp_path)


def test_a_stored_model_parses_as_it_did(tmp_path):
    stored = Parser.load(FIXTURE)
    stored.save(tmp_path / "copy")
    for parser in (stored, Parser.load(tmp_path / "copy")):
        for text, score in json.loads(FIXTURE.with_suffix(".json").read_text(encoding="utf-8")):
            found = parser.parse(Tree.parse(text).leaves())
            assert (str(found.tree), found.score) == (text, pytest.approx(score, abs=0.3))  # bfloat16 rounds


def changed_copy(path, member, change):
    with zipfile.ZipFile(FIXTURE) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == member else old.read(name))
    return path


@pytest.mark.parametrize("member", ["network.json", "tokenizer.json", "network.safetensors"])
def test_a_damaged_model_is_named(tmp_path, member):
    with pytest.raises(EnrichError, match="damaged"):
        Parser.load(changed_copy(tmp_path / "model", member, lambda content: content[:-20]))


def test_a_model_file_cannot_name_code_to_load(tmp_path):
    def with_code(content):
        settings = json.loads(content)
        settings["encoder"]["config"] |= {"auto_map": {"AutoModel": "own.Model"}, "_attn_implementation": "none such"}
        return json.dumps(settings)

    config = Parser.load(
        changed_copy(tmp_path / "model", "network.json", with_code)
    )._model.proposer.pretrained.module.config
    assert not hasattr(config, "auto_map") and config._attn_implementation == "sdpa"


@pytest.mark.skipif("TREEBANK_ENCODER" not in os.environ, reason="set TREEBANK_ENCODER to a pretrained encoder's name")
def test_a_pretrained_encoder_tags_and_brackets_unseen_words():
    parser = Parser.train(enrich.sample("english"), encoder=os.environ["TREEBANK_ENCODER"], epochs=30)
    found = parser.parse(["The", "zebra", "kicked", "a", "lantern", "."])
    assert str(found.tree) == "( (S (NP-SBJ (DT The) (NN zebra)) (VP (VBD kicked) (NP (DT a) (NN lantern))) (. .)))"
