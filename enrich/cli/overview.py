"""The first page of `enrich --help`."""

from typing import Any

from typer.core import TyperGroup

TASKS = {
    "Work in the browser": ("open",),
    "Get a grammar": ("run", "induce", "generate", "check", "convert"),
    "Ask questions": ("query", "search", "variation", "compare"),
    "Clean a treebank": ("suspects", "apply", "rewrite", "diff"),
    "Analyse new text": ("parser", "chunker", "tagger", "arabic", "ngram"),
}


class ByTask(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for task, names in TASKS.items():
            with formatter.section(task):
                formatter.write_dl([(f"{name:<9}", self.commands[name].get_short_help_str(70)) for name in names])
