"""Write a treebank to a file, a batch at a time."""

from collections.abc import Iterable
from pathlib import Path

from treebank.arrays import content, join_columns
from treebank.files import PathLike, atomic_path
from treebank.formats.oddities import OddityLog, warnings_about
from treebank.formats.scanner import batches, read_table
from treebank.formats.xml_trees import FOOTER, header
from treebank.formats.xml_writer import TreeWriter
from treebank.sentence import Sentence
from treebank.serializing import bracket_text


def save_trees(sentences: Iterable[Sentence], path: PathLike) -> int:
    """As XML if `path` ends in .xml, else as brackets, one tree a line. Returns the number of trees."""
    count = 0
    as_xml = Path(path).suffix.lower() == ".xml"
    writer, oddities = TreeWriter(), OddityLog()
    with atomic_path(path) as staged, staged.open("wb") as file:
        if as_xml:
            file.write(header().encode())
        for table in map(read_table, batches(sentences)):
            oddities.add(warnings_about(table))
            file.write(content(writer.write(table) if as_xml else join_columns(bracket_text(table), "\n")))
            count += len(table.sentences)
        if as_xml:
            file.write(FOOTER.encode())
    oddities.close()
    return count
