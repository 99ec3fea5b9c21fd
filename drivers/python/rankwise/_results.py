"""Answers, from a call or from a result file."""

import html
import itertools
import json
import os
import pathlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from . import _engine
from ._errors import Stopped, UsageError
from ._options import Object, Path

Contents = dict[str, Any]
Row = tuple[Any, ...]

_MOST_ROWS_SHOWN = 40


@dataclass(frozen=True, repr=False)
class Picture:
    """An SVG document, which a notebook shows."""

    svg: str

    def save(self, path: Path) -> None:
        """Write it to a file."""
        pathlib.Path(path).write_text(self.svg, encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.svg


def _cell_text(value: Any) -> str:
    if isinstance(value, tuple):
        return " ".join(map(str, value))
    if isinstance(value, int):
        return _engine.decimal(value)
    return "-" if value is None else str(value)


def _column_array(values: list[Any]) -> Any:
    import numpy

    if all(isinstance(value, float) for value in values) and values:
        return numpy.array(values, dtype=numpy.float64)
    if all(isinstance(value, int) and -(2**63) <= value < 2**63 for value in values):
        return numpy.array(values, dtype=numpy.int64)
    return numpy.fromiter(values, dtype=object, count=len(values))


class Rows:
    """An answer as `rows` under a `header`, as the program prints it."""

    def __init__(self, contents: Contents, header: Iterable[str], rows: list[Row]) -> None:
        self.header = tuple(header)
        self.rows = rows
        self.title: str = contents["title"]
        self.complete: bool = contents["complete"]
        self._job: str = contents["job"]

    @property
    def job(self) -> dict[str, Any]:
        """All that decided the answer, as a result file records it."""
        return dict(json.loads(self._job))

    def _arrays(self) -> list[Any]:
        return [_column_array([row[i] for row in self.rows]) for i in range(len(self.header))]

    def to_numpy(self) -> Any:
        """A structured array, with a field for each column of `header`.

        Arrays, text, and integers beyond 64 bits stay Python objects, so nothing is rounded.
        """
        import numpy

        arrays: dict[str, Any] = {}
        for name, array in zip(self.header, self._arrays(), strict=True):
            while name in arrays:
                name += "_"
            arrays[name] = array
        table = numpy.empty(len(self.rows), [(name, array.dtype) for name, array in arrays.items()])
        for name, array in arrays.items():
            table[name] = array
        return table

    def to_pandas(self) -> Any:
        """A DataFrame with the columns of `header`, and the types of to_numpy()."""
        import pandas

        series = {
            i: pandas.Series(array, dtype=array.dtype) for i, array in enumerate(self._arrays())
        }
        return pandas.DataFrame(series).set_axis(list(self.header), axis="columns")

    def _lines(self, most: int) -> list[list[str]]:
        lines = [list(map(_cell_text, row)) for row in [self.header, *self.rows[:most]]]
        left = len(self.rows) - most
        return lines + [[f"... and {left} more"]] * (left > 0)

    def __str__(self) -> str:
        return "\n".join(map("\t".join, self._lines(len(self.rows))))

    def __repr__(self) -> str:
        lines = self._lines(_MOST_ROWS_SHOWN)
        whole = lines[: _MOST_ROWS_SHOWN + 1]
        widths = [max(map(len, column)) for column in zip(*whole, strict=True)]
        return "\n".join("  ".join(map(str.rjust, line, widths)) for line in lines)

    def _repr_html_(self) -> str:
        tags = itertools.chain(["th"], itertools.repeat("td"))
        rows = (
            "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in line)
            for line, tag in zip(self._lines(_MOST_ROWS_SHOWN), tags, strict=False)
        )
        return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"


class Table(Rows, Mapping[Any, int]):
    """How many objects have each value: a mapping whose keys ascend.

    A key is the tuple of a row's values, or the value itself if there is one column. Tables are
    equal if their counts are, whatever their columns are called.
    """

    def __init__(self, contents: Contents, index: int = 0, counted: str = "count") -> None:
        columns, rows = contents["tables"][index] if contents["tables"] else ([], [])
        self.columns: tuple[str, ...] = tuple(columns)
        self._sums: list[str] = contents["sums"]
        if not columns and not rows:
            rows = [(contents["matched"], *[0] * len(self._sums))]
        super().__init__(contents, [*columns, counted, *(f"sum {s}" for s in self._sums)], rows)
        self._counts = self._keyed(len(columns))
        self._index = index
        self._charts: Callable[[int], str] | None = contents["charts"]

    def _keyed(self, column: int) -> dict[Any, Any]:
        key: Any = 0 if len(self.columns) == 1 else slice(len(self.columns))
        return {row[key]: row[column] for row in self.rows}

    def __getitem__(self, key: Any) -> int:
        count: int = self._counts[key]
        return count

    def __iter__(self) -> Iterator[Any]:
        return iter(self._counts)

    def __len__(self) -> int:
        return len(self._counts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mapping) and self._counts == dict(other.items())

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_charts": None}

    @property
    def total(self) -> int:
        """The sum of the counts."""
        return sum(self._counts.values())

    @property
    def sums(self) -> dict[str, Any]:
        """For each expression of `sum`, its sums by key; without `by`, its one sum."""
        first = len(self.columns) + 1
        sums = {name: self._keyed(first + i) for i, name in enumerate(self._sums)}
        return sums if self.columns else {name: keyed[()] for name, keyed in sums.items()}

    def to_dict(self) -> dict[Any, int]:
        """The counts by key."""
        return dict(self._counts)

    def plot(self) -> Picture:
        """A bar chart of one column, or a heat map of two."""
        if self._charts is None:
            raise UsageError("a copied or pickled table has no picture; plot the original")
        return Picture(self._charts(self._index))


@dataclass(frozen=True)
class Witness:
    """An object that a search or classes() kept."""

    rank: int | None
    """None in an order without ranks."""
    object: Object | None
    """None if `form` was given, or the result file is of a job with plugins; parse `text`."""
    text: str
    value: Any = None
    """Of `min` or `max`."""
    values: dict[str, Any] = field(default_factory=dict)
    """Of `by` and `with_`, by expression."""


def _witnesses(contents: Contents) -> list[Witness]:
    return [
        Witness(rank, member, text, value, dict(zip(contents["columns"], cells, strict=True)))
        for rank, member, text, value, cells in contents["witnesses"]
    ]


class Findings(Rows):
    """The witnesses of a search, which it indexes and iterates as a list does.

    `best` is the extreme of `min` or `max`, and `matches` the number of objects that match or
    attain it, kept or not. Each is None where the search does not find it out.
    """

    def __init__(self, contents: Contents) -> None:
        names, groups = contents["columns"], contents["groups"]
        objective = [contents["objective"]] if contents["objective"] else []
        rows = [
            (*cells[:groups], rank, text, *[value] * len(objective), *cells[groups:])
            for rank, _, text, value, cells in contents["witnesses"]
        ]
        header = [*names[:groups], "rank", "object", *objective, *names[groups:]]
        super().__init__(contents, header, rows)
        self.witnesses: Sequence[Witness] = _witnesses(contents)
        self.best: Any = contents.get("best")
        self.matches: int | None = None
        if contents["is_counted"]:
            self.matches = contents["attained" if objective else "matched"]

    def __getitem__(self, index: int) -> Witness:
        return self.witnesses[index]

    def __iter__(self) -> Iterator[Witness]:
        return iter(self.witnesses)

    def __len__(self) -> int:
        return len(self.witnesses)


class Classes(Table):
    """How many classes have each size. `shared` lists the first classes of two or more."""

    def __init__(self, contents: Contents) -> None:
        super().__init__(contents, counted="classes")
        runs = itertools.groupby(_witnesses(contents), lambda witness: witness.values)
        self.shared: list[list[Witness]] = [list(members) for _, members in runs]


def _read_cell(kind: str, text: str) -> Any:
    if kind == "a":
        return tuple(map(int, text.split()))
    if kind in "ic":
        return None if text == "-" else _engine.integer(text)
    return float(text) if kind == "r" else text


def _series(contents: Contents, index: int) -> Rows:
    header, lines = contents["tables"][index]
    rows = [(int(label), *map(_read_cell, kinds, cells)) for label, kinds, cells in lines]
    return Rows(contents, [contents["label"], *header], rows)


def load(path: Path, *, by: str | None = None, partial: bool = False) -> Any:
    """Read a result file, and return the Table, Findings or Classes of its job.

    A range of sizes or an --each gives plain Rows, whose first column is the size or the graph.
    `by` chooses among the tables of a command that had several --by. An unfinished file raises
    Stopped, unless `partial` is true.
    """
    name = repr(os.fspath(path))
    contents = _engine.load(os.fsencode(path))
    if not contents["complete"] and not partial:
        raise Stopped(
            f"{name} is unfinished, {contents['done']} done. "
            "Repeat its job to finish it, or see it so far with partial=True"
        )
    command = contents["command"]
    if command not in ("count", "stats", "search", "classes", "series"):
        raise UsageError(f"{name} holds a job of {command}; read it with 'rankwise show'")
    tables = json.loads(contents["job"]).get("by") or []
    chosen = [
        index
        for index, table in enumerate(tables or [""])
        if by is None or table.replace(" ", "") == by.replace(" ", "")
    ]
    if len(chosen) != 1:
        raise UsageError(f"{name} holds the tables {tables}; choose one with by=")
    if command == "series":
        return _series(contents, chosen[0])
    if command == "search":
        return Findings(contents)
    return Classes(contents) if command == "classes" else Table(contents, chosen[0])
