"""Regular expressions over tokens, matched by following all paths at once, so never in exponential time."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

T = TypeVar("T")
MAX_STATES = 5_000


@dataclass(frozen=True)
class Expression(Generic[T]):
    """`kind` is `token` (with a `test`), `^`, `$`, `sequence`, `|`, `?`, `*` or `+`."""

    kind: str
    parts: tuple["Expression[T]", ...] = ()
    test: T | None = None


class TooLargeError(Exception):
    pass


class Automaton(Generic[T]):
    """Thompson's construction. State 0 is the start, and state 1 accepts."""

    def __init__(self, expression: Expression[T]) -> None:
        self._free: list[list[tuple[str, int]]] = [[], []]  # moves that take no token, some only at an edge
        self._taking: dict[int, tuple[T, int]] = {}
        pending = [(expression, 0, 1)]
        while pending:
            pending += self._wire(*pending.pop())

    def _state(self) -> int:
        if len(self._free) >= MAX_STATES:
            raise TooLargeError
        self._free.append([])
        return len(self._free) - 1

    def _wire(self, expression: Expression[T], source: int, target: int) -> list[tuple[Expression[T], int, int]]:
        kind, parts, inner = expression.kind, expression.parts, self._state()
        self._free[source].append((kind if kind in "^$" else "", inner))
        if expression.test is not None:
            self._taking[inner] = expression.test, target
        elif kind == "|":
            return [(part, inner, target) for part in parts]
        elif kind == "sequence":
            states = [inner, *(self._state() for _ in parts)]
            self._free[states[-1]].append(("", target))
            return list(zip(parts, states, states[1:], strict=False))
        elif kind in "^$":
            self._free[inner].append(("", target))
        else:
            done = self._state()
            self._free[done] += [("", target), *([("", inner)] if kind != "?" else [])]
            self._free[inner] += [("", target)] if kind != "+" else []
            return [(parts[0], inner, done)]
        return []

    def ends(self, starts: Iterable[int], length: int, passes: Callable[[T, int], bool]) -> set[int]:
        """Where matches end that begin at any of `starts`, in a sentence of `length` tokens."""
        waiting, found = set(starts), set[int]()
        states: set[int] = set()
        for at in range(min(waiting, default=length + 1), length + 1):
            if at in waiting:
                waiting.discard(at)
                states.add(0)
            pending = list(states)
            while pending:
                for edge, state in self._free[pending.pop()]:
                    if state not in states and (not edge or at == (0 if edge == "^" else length)):
                        states.add(state)
                        pending.append(state)
            if 1 in states:
                found.add(at)
            moves = (self._taking[state] for state in states if state in self._taking and at < length)
            states = {target for test, target in moves if passes(test, at)}
            if not states and not waiting:
                break
        return found
