"""`enrich open`."""

import logging
import threading
from pathlib import Path
from typing import Annotated

from typer import Option, Typer

import enrich
from enrich.cli.options import Encoding, Fields, Metadata, Paths, SkipBad, open_input
from treebank.errors import log, plural
from treebank.formats.corpus import Corpus

app = Typer()


@app.command("open")
def open_workbench(
    paths: Paths,
    port: Annotated[int, Option(metavar="N", min=0, max=65535, help="The port on 127.0.0.1; 0 for a free one.")] = 0,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
    read_only: Annotated[bool, Option("--read-only", help="Refuse every change.")] = False,
    grammar: Annotated[
        Path | None, Option(metavar="FILE", help="Judge by this grammar.xml.  [default: the treebank's own]")
    ] = None,
    suspects: Annotated[
        Path | None,
        Option(
            metavar="LIST.csv",
            help="The list to work through, which keeps your marks. Made if you ask.  [default: suspects.csv]",
        ),
    ] = None,
    checks: Annotated[
        Path | None, Option(metavar="PATH", help="Your own errors: Tregex patterns, Grew requests, .q files.")
    ] = None,
    fields: Fields = None,
    metadata: Metadata = None,
    encoding: Encoding = None,
    skip_bad: SkipBad = False,
) -> None:
    """Ask, look and correct in your browser.

    Starts a server on this machine alone, and prints its address. Ctrl-C stops it; unsaved edits are kept.
    Drafts of `enrich parser draft` open at their least sure bracket.
    """
    from enrich.workbench.queues.desk import Desk, usual_list
    from enrich.workbench.queues.items import OPEN
    from enrich.workbench.server import listen, start
    from enrich.workbench.workspace import Workspace

    with listen(port) as listener:
        corpus = open_input(paths, encoding, skip_bad=skip_bad, fields=fields, metadata=metadata)._sentences
        assert isinstance(corpus, Corpus)
        options = {"--fields": fields, "--metadata": metadata, "--encoding": encoding}
        arguments = [
            *map(str, paths),
            *(part for name, value in options.items() if value for part in (name, str(value))),
        ]
        given = enrich.Grammar.load(grammar)._data if grammar else None
        workspace = Workspace(corpus, given, read_only, arguments + ["--skip-bad"] * skip_bad)
        desk = Desk(workspace, suspects or usual_list(paths), checks)
        unsure = sum(item.state == OPEN for item in desk.least_sure())
        for handler in log.handlers:
            handler.addFilter(_outside_requests)
        server, address = start(workspace, listener)
        desk.serve_in(server.app)
        address += "#/queues" if unsure else ""
        print(address, flush=True)
        start_page = f", with {plural(unsure, 'unsure bracket')} to check, the least sure first" if unsure else ""
        log.info("the workbench is open at this address%s. Ctrl-C stops it.", start_page)
        if not no_browser:
            threading.Thread(target=_show, args=[address], daemon=True).start()
        server.serve_forever()


def _outside_requests(_: logging.LogRecord) -> bool:
    """What a request logs is shown on the page, and not here."""
    return threading.current_thread() is threading.main_thread()


def _show(address: str) -> None:
    import webbrowser

    webbrowser.open(address)
