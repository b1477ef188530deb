"""The parser on a pretrained encoder: a network proposes tags and brackets, and patterns and properties choose.

`choice`, `decoder` and `labels` are plain Python. The others need the extra: call `require_extra` first.
"""

from importlib.util import find_spec

from treebank.errors import EnrichError

ADVICE = 'It needs PyTorch and transformers: in a clone of the project, run `pip install ".[encoder]"`.'


def has_extra() -> bool:
    return all(find_spec(name) for name in ("torch", "transformers"))


def require_extra() -> None:
    if not has_extra():
        raise EnrichError(f"--encoder belongs to an extra that is not installed. {ADVICE}")
