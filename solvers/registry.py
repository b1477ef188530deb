"""The property types, found by looking through `solvers.types`."""

import importlib
import pkgutil
from collections.abc import Iterable

import solvers.types
from induction.grammar import Property
from solvers.base import Solver
from solvers.lexical import LexicalSolver
from treebank.errors import EnrichError, choose
from treebank.tagsets.labels import HEAD

for _module in pkgutil.iter_modules(solvers.types.__path__):
    importlib.import_module(f"solvers.types.{_module.name}")

_KINDS = [kind for kind in (*Solver.__subclasses__(), *LexicalSolver.__subclasses__()) if kind is not LexicalSolver]
SOLVERS: dict[str, Solver] = {kind.name: kind() for kind in sorted(_KINDS, key=lambda kind: (kind.rank, kind.name))}
LEXICAL_TYPES = tuple(name for name, solver in SOLVERS.items() if solver.lexical)
DEFAULT_TYPES = tuple(name for name, solver in SOLVERS.items() if solver.default)


def choose_types(names: Iterable[str]) -> tuple[str, ...]:
    """Type names in table order. `default` stands for the usual seven, and `all` for every type.

    >>> choose_types(["head", "linearity"])
    ('linearity', 'head')
    """
    groups = {"all": tuple(SOLVERS), "default": DEFAULT_TYPES}
    chosen: set[str] = set()
    for name in names:
        choose("property type", name, (*SOLVERS, *groups))
        chosen.update(groups.get(name, [name]))
    if not chosen:
        raise EnrichError("--types needs at least one property type.")
    return tuple(name for name in SOLVERS if name in chosen)


def show(prop: Property) -> str:
    return SOLVERS[prop.type].show(prop)


def explain(prop: Property, of_words: bool = False) -> str:
    """`of_words` is for dependency trees. A property that names HEAD can only be about those."""
    solver = SOLVERS[prop.type]
    return solver.explain_for_words(prop) if of_words or HEAD in (prop.a, prop.b) else solver.explain(prop)


def are_about_words(properties: Iterable[Property]) -> bool:
    return any(HEAD in (prop.a, prop.b) for prop in properties)
