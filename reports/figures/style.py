"""What all figures share. Colours are Okabe and Ito's, and none is the only carrier of a distinction."""

import io
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.figure import Figure

BLUE, ORANGE, GREY = "#0072B2", "#D55E00", "#666666"
DPI = 200
_CONTROL = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]|\xef\xbf[\xbe\xbf]")  # XML cannot hold them
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
_STYLE: Any = {
    "pdf.fonttype": 42,  # which publishers accept
    "figure.autolayout": False,  # each figure chooses its own layout
    "figure.constrained_layout.use": False,
    "font.size": 8,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "text.parse_math": False,  # labels such as PRP$ are no formulas
    "svg.hashsalt": "enrich",  # the same input gives the same bytes
}


class NotebookFigure(Figure):
    """Shows itself in a notebook even where pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        return render(self, "png", 110)


@contextmanager
def styled() -> Iterator[None]:
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing")
        yield


def render(figure: Figure, kind: str, dpi: int = DPI) -> bytes:
    buffer = io.BytesIO()
    with styled():
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=_UNDATED.get(kind))
    return _CONTROL.sub("\ufffd".encode(), buffer.getvalue()) if kind == "svg" else buffer.getvalue()


def _lay_out(figure: Figure) -> None:
    """Once for all kinds of file. A figure that keeps a layout engine is drawn twice each time that it is saved."""
    figure.set_dpi(DPI)
    with styled():
        if engine := figure.get_layout_engine():
            engine.execute(figure)
        figure.set_layout_engine(None)


def rendered(figures: Mapping[str, Figure], kinds: Sequence[str]) -> dict[str, bytes]:
    files = {}
    for name, figure in figures.items():
        _lay_out(figure)
        for kind in kinds:
            files[f"{name}.{kind}"] = render(figure, kind)
    return files
