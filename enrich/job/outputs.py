"""Write the second pass's results: into single files, or a part at a time from wherever the part was made."""

import shutil
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial
from itertools import chain
from operator import call
from pathlib import Path

from enrich.job import progress
from enrich.job.batches import Batch
from enrich.job.enriched_xml import part_reference
from enrich.job.second_pass import Enricher, Part
from enrich.job.threads import Mapper
from induction.grammar_xml import grammar_text, property_attributes
from reports.examples import Examples
from reports.frames import Frames
from reports.orders import Orders
from reports.spreadsheet import TableWriter, both_kinds, write_table
from treebank.errors import InputError
from treebank.files import atomic_path, remove
from treebank.formats.xml_trees import FOOTER, header
from treebank.memo import Memo

PARTS, LARGEST_PART = 64, 25_000  # of a run on a cluster: how many, unless one would have more sentences than this


def write_grammar(enricher: Enricher, folder: Path) -> Part:
    """The start of enriched.xml is returned."""
    spell = Memo(property_attributes).__getitem__  # both files list the properties
    (folder / "grammar.xml").write_bytes(grammar_text(enricher.rules.judge.grammar, spell).encode())
    return Part("".join(enricher.xml.header(spell)).encode(), {})


def write_rule_tables(enricher: Enricher, folder: Path) -> Part:
    for name, table in enricher.rules.tables.items():
        write_table(folder / "tables", name, table)
    return Part(b"", {})


def _write_parts(
    enricher: Enricher, parts: Iterable[Part], xml_path: Path, table_paths: Mapping[str, Path]
) -> Iterator[Part]:
    """Append parts to an XML file, to a CoNLL-U file beside it if need be, and to tables (paths without an ending).

    Each is passed on when it is written.
    """
    with ExitStack() as stack:
        xml = stack.enter_context(stack.enter_context(atomic_path(xml_path)).open("wb"))
        conllu = None
        if enricher.of_dependencies:
            conllu = stack.enter_context(stack.enter_context(atomic_path(xml_path.with_suffix(".conllu"))).open("wb"))
        writers = {}
        for name, path in table_paths.items():
            files = [path.with_suffix(".parquet")] if name == "sources" else both_kinds(path)
            writers[name] = stack.enter_context(TableWriter(files, enricher.layouts[name]))
        for part in parts:
            xml.write(part.xml)
            if conllu:
                conllu.write(part.conllu)
            for name, rows in part.tables.items():
                writers[name].write(rows)
            yield part
        xml.write(FOOTER.encode())


def _gather(parts: Iterable[Part], total: int | None = None) -> Part:
    """What the report needs of all parts."""
    examples, orders, frames, done = Examples.none(), Orders(), Frames(), 0
    for part in parts:
        if part.examples is not None and part.orders and part.frames:
            examples = examples.merged(part.examples)
            orders.update(part.orders)
            frames.update(part.frames)
        done += part.sentences
        if total is not None:
            progress.report("Enriching", done, total)
    return Part(b"", {}, examples, done, orders, frames)


def write_whole(enricher: Enricher, batches: Iterable[Batch], total: int, folder: Path, mapper: Mapper) -> Part:
    tasks = chain(
        [partial(write_grammar, enricher, folder)],
        (partial(enricher, batch) for batch in batches),
        [partial(write_rule_tables, enricher, folder)],  # pure Python, for the core that idles while the rest is saved
    )
    table_paths = {name: folder / "tables" / name for name in enricher.layouts}
    with closing(_done(tasks, mapper)) as parts:  # after a fault, no thread may go on writing into the folder
        return _gather(_write_parts(enricher, parts, folder / "enriched.xml", table_paths), total)


def _done(tasks: Iterable[Callable[[], Part]], mapper: Mapper) -> Generator[Part, None, None]:
    yield from mapper(call, tasks)


@dataclass(frozen=True)
class _PartWriter:
    """Runs on a worker. Files appear whole and are the same each time, so a part can be made twice."""

    enricher: Enricher
    folder: Path

    def __call__(self, task: tuple[int, list[Batch]]) -> Part:
        if not self.folder.is_dir():
            cause = "a worker cannot see this folder. Write to a file system that all share."
            raise InputError(cause, str(self.folder.parent))
        number, batches = task
        name = f"part-{number:06}"
        parts = chain([Part(header().encode(), {})], map(self.enricher, batches))
        table_paths = {table: self.folder / "tables" / table / name for table in self.enricher.layouts}
        gathered = _gather(_write_parts(self.enricher, parts, self.folder / "enriched" / f"{name}.xml", table_paths))
        return gathered._replace(xml=part_reference(name).encode())


def _in_parts(batches: Iterable[Batch], total: int) -> Iterator[list[Batch]]:
    part: list[Batch] = []
    size = 0
    for batch in batches:
        part.append(batch)
        size += len(batch.sentences)
        if size >= min(total / PARTS, LARGEST_PART):
            yield part
            part, size = [], 0
    if part:
        yield part


def write_in_parts(enricher: Enricher, batches: Iterable[Batch], total: int, folder: Path, mapper: Mapper) -> Part:
    write_rule_tables(enricher, folder)
    tasks = enumerate(_in_parts(batches, total), 1)
    parts = chain([write_grammar(enricher, folder)], mapper(_PartWriter(enricher, folder), tasks))
    empty_tables = {} if total else {name: folder / "tables" / name for name in enricher.layouts}
    gathered = _gather(_write_parts(enricher, parts, folder / "enriched.xml", empty_tables), total)
    for unfinished in list(folder.rglob(".*.partial-*")):  # left by a worker that was killed
        remove(unfinished)
    for part in sorted(folder.glob("enriched/*.conllu")):  # other tools want one file
        with (folder / "enriched.conllu").open("ab") as whole, part.open("rb") as piece:
            shutil.copyfileobj(piece, whole)
        part.unlink()
    return gathered
