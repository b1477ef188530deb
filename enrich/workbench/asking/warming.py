"""Make what the first questions need, before they are asked."""

from enrich.exploring.query import find
from enrich.workbench.asking.results import Result
from enrich.workbench.asking.typed import read_typed
from enrich.workbench.workspace import Workspace


def warm_up(workspace: Workspace) -> None:
    """The patterns name no label, so no corpus gives them cause to warn."""
    text = "pattern { X -> Y } without { * -> X }" if workspace.has_dependencies else "_ROOT_ < (__ $ __) <<, (__ . __)"
    result = Result(list(find(workspace.view, read_typed(text).pattern)))
    result.page({}, 1)
    _ = result.types
