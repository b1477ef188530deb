import gzip

import pytest

from treebank.editing import operations
from treebank.editing.tree_file import TreeFile
from treebank.errors import EnrichError
from treebank.formats.corpus import Corpus

TEXT = ";; é\n( (S (NP (N café))\n     (V is)))\n\n( (S (P \\() (V b)))\n\n( (S (V c)))\n"


@pytest.mark.parametrize(
    "saved",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace("\n", "\r").encode("cp1252"),
        lambda text: gzip.compress(text.encode("utf-8-sig"), 6, mtime=0),
    ],
)
def test_trees_are_changed_split_and_removed_and_all_else_stays(write, saved):
    path = write(saved(TEXT))
    file, (first, second, third) = TreeFile(path, "cp1252"), Corpus([path], "cp1252")
    file.put(first, [file.tree(first)])
    assert not file.has_changes
    top = file.tree(second)
    operations.relabel(top.children[0], "IP")
    file.put(second, [top, file.tree(third).copy()])
    file.put(first, [])
    assert file.new_bytes() == saved(";; é\n( (IP (P \\() (V b)))\n\n( (S (V c)))\n\n( (S (V c)))\n")
    assert path.read_bytes() == saved(TEXT)


def test_what_cannot_be_written_is_refused(write):
    path = write(TEXT.encode("cp1252"))
    file, sentence = TreeFile(path, "cp1252"), next(iter(Corpus([path], "cp1252")))
    top = file.tree(sentence)
    operations.relabel(top.children[0], "ج")
    with pytest.raises(EnrichError, match="ج cannot be written in cp1252"):
        file.put(sentence, [top])
    square = write("[S [NP a] [VP b]]")
    with pytest.raises(EnrichError, match="only files of round brackets"):
        TreeFile(square).tree(next(iter(Corpus([square]))))
