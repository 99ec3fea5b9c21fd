"""A family at one size, with its ranks, forms and samples."""

import functools
import operator
import os
import shlex
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, overload

from . import _engine
from ._errors import UsageError
from ._options import Flags, Object, Path, both, expression, flags, word
from ._progress import Monitor
from ._results import Picture
from ._selection import Narrowing, Selection

_NUMBERS = range(-(2**31), 2**31)


def _numbers_of(member: Iterable[int]) -> Object:
    if isinstance(member, str):
        raise TypeError(
            f"an object is a sequence of integers; for the text {member!r}, use parse()"
        )
    numbers = tuple(map(operator.index, member))
    if numbers and not (min(numbers) in _NUMBERS and max(numbers) in _NUMBERS):
        raise UsageError("this is not an object of any family: its numbers must fit in 32 bits")
    return numbers


class Family(Selection):
    """One finite set of objects in one order. family() makes it.

    An object is the tuple of the numbers of the family's first form. `f[r]` is the object of rank
    r, `f[a:b]` selects a range of ranks, and `x in f` tests the definition.
    """

    def __init__(self, words: list[str], parameters: dict[str, str], options: Flags) -> None:
        self._narrowing = Narrowing()
        self._words, self._parameters, self._options = words, parameters, options
        typed = "".join([*words[1:], *parameters.values()]).replace(",", "")
        reads_nothing = typed.isdigit() and "plugin" not in options
        with Monitor() as monitor:
            self._subject = _engine.Subject(words, parameters, options, reads_nothing, monitor)

    def __reduce__(self) -> tuple[Any, ...]:
        return Family, (self._words, self._parameters, self._options)

    @property
    def _family(self) -> "Family":  # type: ignore[override]
        return self

    @property
    def title(self) -> str:
        """The family as the command line takes it."""
        return shlex.join(self._arguments({}))

    @property
    def orders(self) -> dict[str, str]:
        """The orders' names and definitions. The first is the default."""
        return self._subject.describe()["orders"]

    @property
    def forms(self) -> dict[str, str]:
        """The text forms' names and definitions. The first is the default."""
        return self._subject.describe()["forms"]

    @property
    def statistics(self) -> dict[str, str]:
        """The names and definitions of the statistics, with arrays and those of plugins."""
        return self._subject.describe()["statistics"]

    @property
    def maps(self) -> dict[str, str]:
        """The names and definitions of the maps from the family to itself."""
        return self._subject.describe()["maps"]

    def in_order(self, order: str) -> "Family":
        """The same objects in another order, and so with other ranks."""
        return Family(self._words, self._parameters, self._options | flags(order=order))

    def within(self, condition: str) -> "Family":
        """The family of the objects for which this holds, with ranks of its own from 0."""
        earlier = self._options["within"][0] if "within" in self._options else None
        within = flags(within=both(earlier, expression(condition)))
        return Family(self._words, self._parameters, self._options | within)

    def rank(self, member: Sequence[int]) -> int:
        """How many objects come before this one."""
        return self._members.rank(_numbers_of(member))

    def unrank(self, rank: int) -> Object:
        """The object that has this rank, from 0."""
        return self._members.unrank(operator.index(rank), self._size)

    @overload
    def __getitem__(self, ranks: int) -> Object: ...

    @overload
    def __getitem__(self, ranks: slice) -> Selection: ...

    def __getitem__(self, ranks: int | slice) -> Object | Selection:
        if not isinstance(ranks, slice):
            rank = operator.index(ranks)
            return self.unrank(rank + self._size if -self._size <= rank < 0 else rank)
        chosen = range(self._size)[ranks]
        if chosen.step != 1:
            raise UsageError("a range of ranks takes no step")
        self._members.require_ranks()
        return Selection(self, Narrowing(start=chosen.start, stop=max(chosen.start, chosen.stop)))

    def __contains__(self, candidate: Any) -> bool:
        try:
            numbers = _numbers_of(candidate)
        except (TypeError, UsageError):
            return False
        return self._members.holds(numbers)

    @overload
    def sample(self, count: None = None, *, seed: int | None = None) -> Object: ...

    @overload
    def sample(self, count: int, *, seed: int | None = None) -> list[Object]: ...

    def sample(self, count: int | None = None, *, seed: int | None = None) -> Object | list[Object]:
        """An exactly uniform random object, or a list of `count` independent ones.

        A seed gives the objects that it gives the program. Without one, `random` draws it.
        """
        return next(self._samples(1, seed)) if count is None else list(self._samples(count, seed))

    def text(self, member: Sequence[int], form: str | None = None) -> str:
        """The object as a line of text, in one of `forms`."""
        return self._members.text(_numbers_of(member), form or "")

    def parse(self, text: str, form: str | None = None) -> Object:
        """The object that this text spells, in one of `forms`."""
        return self._members.parse(text.strip(), form or "")

    def evaluate(self, text: str, member: Sequence[int]) -> Any:
        """An expression's value for one object: an int, a float, or a tuple for an array."""
        return self._members.evaluate(str(expression(text)), _numbers_of(member))

    def draw(self, member: Sequence[int]) -> Picture:
        """A picture of the object."""
        return Picture(self._members.draw(_numbers_of(member)))

    @functools.cached_property
    def _members(self) -> _engine.Members:
        with Monitor() as monitor:
            return self._subject.members(monitor)

    @functools.cached_property
    def _size(self) -> int:
        with Monitor() as monitor:
            return self._subject.count(monitor)

    def _quick_count(self) -> int | None:
        """None where a count should use all threads, and need not rank the objects."""
        is_plain = self._subject.is_built_in() and "within" not in self._options
        return self._size if is_plain or "_size" in self.__dict__ else None

    def _arguments(self, job: Flags) -> list[str]:
        arguments = list(self._words)
        parameters = {name: [value] for name, value in self._parameters.items()}
        for name, values in (parameters | self._options | job).items():
            for value in values:
                is_ambiguous = value.startswith("-")
                arguments += [f"--{name}={value}"] if is_ambiguous else [f"--{name}", value]
            if not values:
                arguments.append(f"--{name}")
        return arguments


def _graph_word(vertices: int, edges: Iterable[Sequence[Any]], directed: bool) -> str:
    words = [
        f"{word(u)}-{word(v)}" + "".join(f":{Fraction(word(weight))}" for weight in rest)
        for u, v, *rest in edges
    ]
    return " ".join(["digraph" if directed else "graph", str(vertices), *words])


def _parameter_word(value: Any, directed: bool | None) -> str:
    if hasattr(value, "is_directed"):
        number = {node: i for i, node in enumerate(value, 1)}
        edges = [
            (number[u], number[v], *([] if weight is None else [weight]))
            for u, v, weight in value.edges(data="weight")
        ]
        return _graph_word(len(number), edges, value.is_directed())
    if isinstance(value, Iterable) and not isinstance(value, str):
        value = list(value)
        if value and isinstance(value[0], Iterable):
            return _graph_word(max(max(edge[:2]) for edge in value), value, bool(directed))
    return word(value)


def family(
    name: str,
    *parameters: Any,
    order: str | None = None,
    within: str | None = None,
    plugins: Path | Iterable[Path] = (),
    options: Mapping[str, int] | None = None,
    directed: bool | None = None,
    graph_format: str | None = None,
    memory: int | str | None = None,
    **optional: Any,
) -> Family:
    """A family by its name and parameters: family("set-partitions", 8, blocks=3).

    A parameter is an integer, a list of them, a path, or text as on the command line. A graph may
    also be a NetworkX graph, or a list of edges (u, v) or (u, v, weight) on the vertices from 1.
    `plugins` are C++ files or shared libraries, and `options` are their integers.
    """
    given = flags(order=order, within=expression(within), graph_format=graph_format, memory=memory)
    if directed is not None:
        given["directed" if directed else "undirected"] = []
    files = [plugins] if isinstance(plugins, str | os.PathLike) else list(plugins)
    if files:
        given["plugin"] = [word(file) for file in files]
    if options:
        given["option"] = [f"{key}={operator.index(value)}" for key, value in options.items()]
    words = [name, *(_parameter_word(value, directed) for value in parameters)]
    named = {key: "".join(values) for key, values in flags(**optional).items()}
    return Family(words, named, given)


def families() -> dict[str, str]:
    """The names and definitions of the built-in families."""
    return _engine.families()
