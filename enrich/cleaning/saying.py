"""An edit in words, as seen from the phrase whose row it is in. `wording` reads these words back."""

from enrich.cleaning.steps import Step
from enrich.cleaning.survey import Survey
from solvers.base import spoken
from treebank.editing.repairs import ADD, ATTACH, DELETE, INSERT, PREPEND, RELABEL, REMOVE, REPLACE


def in_words(survey: Survey, step: Step, phrase: int) -> str:
    """`phrase` is a row of the table."""

    def named(row: int) -> str:
        if row == phrase:
            return "the phrase"
        return f"child {survey.children_of(phrase).index(row) + 1} ({spoken(survey.name(row))})"

    if step.action == ATTACH and survey.table.parent[step.row] == step.other:
        edge = "first" if survey.children_of(step.other)[0] == step.row else "last"
        return f"attach the {edge} child ({spoken(survey.name(step.row))}) of {named(step.other)} higher"
    node = named(step.row)
    other = node if step.other < 0 else named(step.other)
    return {
        RELABEL: f"relabel {node} as {spoken(step.value)}",
        REMOVE: f"remove the bracket of {node}",
        ADD: f"put a bracket {step.value} around {node}" + f" to {other}" * (other != node),
        ATTACH: f"attach {node} lower, in {other}",
        INSERT: f"insert {step.value} after {node}",
        PREPEND: f"insert {step.value} at the start",
        REPLACE: f"replace the empty {node} with {step.value}",
        DELETE: f"delete the empty {node}",
    }[step.action]
