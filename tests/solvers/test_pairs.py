import pytest
from hypothesis import given
from hypothesis import strategies as st

from induction.counts import CategoryCounts
from induction.grammar import Rule, Settings
from solvers.base import Solver
from solvers.registry import SOLVERS

rules = st.lists(st.sampled_from("ABCD"), max_size=6).map(lambda children: Rule("X", tuple(children)))


@pytest.mark.parametrize("name", ["uniqueness", "requirement", "linearity", "adjacency"])
@given(st.dictionaries(rules, st.integers(1, 99), min_size=1, max_size=6), st.sampled_from([0, 1e-12, 0.7, 0.99, 1]))
def test_counting_pairs_admits_what_asking_the_solver_does(name, frequencies, confidence):
    solver, counts, settings = SOLVERS[name], CategoryCounts(frequencies), Settings((name,), min_confidence=confidence)

    def admitted(candidates):
        return sorted(each for each in candidates if settings.admits(each.support, each.exceptions))

    assert admitted(solver.measure(counts, settings)) == admitted(Solver.measure(solver, counts, settings))
