"""Doctests are looked for in every module, and some modules import PyTorch."""

from enrich.parsing.encoder import has_extra

_NEED_THE_EXTRA = ("batches", "fitting", "network", "pretrained", "proposer")
collect_ignore = [] if has_extra() else [f"enrich/parsing/encoder/{name}.py" for name in _NEED_THE_EXTRA]
