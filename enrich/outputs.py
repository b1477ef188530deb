"""Write the second pass's results: into single files, or a part at a time from wherever the part was made."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from enrich import progress
from enrich.enriched_xml import part_reference
from enrich.parallel import SHARD_SIZE, Mapper, shards
from enrich.shard import FRONT_MATTER, TABLES, Part, ShardEnricher, Task
from reports.examples import Examples
from reports.spreadsheet import TableWriter
from treebank.atomic import atomic_path, remove
from treebank.errors import InputError
from treebank.sentence import Sentence
from treebank.xml_trees import FOOTER, header

PER_SENTENCE = ("phrases", "violations", "sentences")
PARTS, LARGEST_PART = 64, 40 * SHARD_SIZE


def write_parts(parts: Iterable[Part], xml_path: Path, tables: Mapping[str, Path]) -> Iterator[Part]:
    """Append parts to an XML file and to tables (paths without an ending), and pass each on when it is written."""
    with ExitStack() as stack:
        xml = stack.enter_context(stack.enter_context(atomic_path(xml_path)).open("wb"))
        writers = {name: stack.enter_context(TableWriter(path, TABLES[name])) for name, path in tables.items()}
        for part in parts:
            xml.write(part.xml)
            for name, table in part.tables.items():
                writers[name].write(*table)
            if part.grammar:
                xml_path.with_name("grammar.xml").write_bytes(part.grammar)
            yield part
        xml.write(FOOTER.encode())


def gather(parts: Iterable[Part], total: int | None = None) -> Part:
    examples, done = Examples(), 0
    for part in parts:
        examples.update(part.examples)
        done += part.sentences
        if total is not None:
            progress.report("Enriching", done, total)
    return Part(b"", {}, examples, done)


def write_whole(
    enricher: ShardEnricher, sentences: Iterable[Sentence], total: int, folder: Path, mapper: Mapper
) -> Examples:
    tasks: Iterable[Task] = chain(FRONT_MATTER, shards(sentences, enricher.shard_size))
    tables = {name: folder / "tables" / name for name in TABLES}
    return gather(write_parts(mapper(enricher, tasks), folder / "enriched.xml", tables), total).examples


@dataclass(frozen=True)
class _PartWriter:
    """Runs on a worker. Files appear whole and are the same each time, so a part can be made twice."""

    enricher: ShardEnricher
    folder: Path

    def __call__(self, task: tuple[int, list[Sentence]]) -> Part:
        if not self.folder.is_dir():
            raise InputError(
                "a worker cannot see this folder. Write to a file system that all share.", str(self.folder.parent)
            )
        name = f"part-{task[0]:06}"
        parts = chain(
            [Part(header().encode(), {}, Examples())], map(self.enricher, shards(task[1], self.enricher.shard_size))
        )
        tables = {table: self.folder / "tables" / table / name for table in PER_SENTENCE}
        done = gather(write_parts(parts, self.folder / "enriched" / f"{name}.xml", tables))
        return done._replace(xml=part_reference(name).encode())


def write_sharded(
    enricher: ShardEnricher, sentences: Iterable[Sentence], total: int, words: int, folder: Path, mapper: Mapper
) -> Examples:
    size = min(LARGEST_PART, max(SHARD_SIZE, 20 * words // PARTS))  # a word takes some 20 characters of brackets
    tasks = enumerate(shards(sentences, size) if total else [[]], 1)
    parts = chain(map(enricher, FRONT_MATTER), mapper(_PartWriter(enricher, folder), tasks))
    tables = {name: folder / "tables" / name for name in TABLES if name not in PER_SENTENCE}
    examples = gather(write_parts(parts, folder / "enriched.xml", tables), total).examples
    for unfinished in list(folder.rglob(".*.partial-*")):  # left by a worker that was killed
        remove(unfinished)
    return examples
