"""A table of a query as lines for the terminal."""

from enrich.exploring.tables.tabled import Tabled


def lines_of(made: Tabled) -> list[str]:
    """The heading, and a line for each row."""
    names = made.table.column_names
    columns = [column.to_pylist() for column in made.table.columns]
    if made.is_plain:
        rows = [names, *zip(*columns, strict=True)]
        return [f"{count:>8}  {'  '.join(map(_as_it_is, values))}" for *values, count in rows]
    padded = []
    for name, values in zip(names, columns, strict=True):
        is_label = name in made.by
        decimals = 2 if made.is_association else 1
        cells = [name, *(_as_it_is(value) if is_label else _number(value, decimals) for value in values)]
        width = max(map(len, cells))
        padded.append([cell.ljust(width) if is_label else cell.rjust(width) for cell in cells])
    return ["  ".join(cells) for cells in zip(*padded, strict=True)]


def _as_it_is(value: object) -> str:
    return "-" if value is None else str(value)


def _number(value: object, decimals: int) -> str:
    return f"{value:.{decimals}f}" if isinstance(value, float) else _as_it_is(value)
