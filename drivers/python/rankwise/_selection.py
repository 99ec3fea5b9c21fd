"""Some objects of a family, and the jobs that run on them."""

import contextlib
import dataclasses
import itertools
import operator
import os
import random
import tempfile
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, overload

from . import _engine, _jobs
from ._errors import UsageError
from ._options import Expressions, Flags, Object, Options, both, expression, expressions, flags
from ._progress import Monitor
from ._results import Classes, Contents, Findings, Table

if TYPE_CHECKING:
    from ._family import Family

_FIRST_BATCH = 16
_NUMBERS_IN_BATCH = 1 << 16


@dataclasses.dataclass(frozen=True)
class Narrowing:
    """Which of its family's objects a Selection has."""

    where: str | None = None
    up_to: str | None = None
    start: int | None = None
    stop: int | None = None

    def further(self, where: str | None = None, up_to: Expressions | None = None) -> "Narrowing":
        maps = ",".join(filter(None, [self.up_to, expressions(up_to)])) or None
        return Narrowing(both(self.where, expression(where)), maps, self.start, self.stop)

    def flags(self) -> Flags:
        return flags(where=self.where, up_to=self.up_to, from_=self.start, to=self.stop)


class Selection:
    """A family, or those of its objects that a filter or a range of ranks selects.

    They keep the ranks of the whole family. The `options` of each job are those of Options.
    """

    def __init__(self, family: "Family", narrowing: Narrowing) -> None:
        self._family = family
        self._narrowing = narrowing

    def __repr__(self) -> str:
        given = [f"--{name} {value!r}" for name, (value,) in self._narrowing.flags().items()]
        return f"<{' '.join([self._family.title, *given])}>"

    def where(self, condition: str) -> "Selection":
        """The objects for which this expression holds too."""
        return Selection(self._family, self._narrowing.further(where=condition))

    def up_to(self, *maps: str) -> "Selection":
        """The lowest-ranked object of each orbit of these maps."""
        return Selection(self._family, self._narrowing.further(up_to=maps))

    def __iter__(self) -> Iterator[Object]:
        """The objects in order, as tuples of integers."""
        return self._tuples({})

    def values(self, columns: Expressions) -> Iterator[tuple[Any, ...]]:
        """For each object in order, the tuple of the object and the values of these expressions."""
        batches = self._batches(flags(with_=expressions(columns)))
        return itertools.chain.from_iterable(
            zip(batch.tuples(), *batch.columns(), strict=True) for batch in batches
        )

    def blocks(self, size: int = 1 << 14, *, fill: int = 0) -> Iterator[Any]:
        """The objects in order, as the rows of NumPy arrays of int32.

        Each block but the last has `size` rows, and is as wide as the family's objects may be
        long. Shorter objects are padded with `fill`.
        """
        import numpy

        if operator.index(size) < 1:
            raise UsageError(f"a block's size must be at least 1, not {size}")
        width = self._family._subject.longest()
        return (
            numpy.ndarray((len(batch), width), numpy.int32, batch.padded(width, fill))
            for batch in self._batches({}, size)
        )

    @overload
    def count(self, by: None = None, *, sum: None = None, **options: Any) -> int: ...

    @overload
    def count(
        self, by: Expressions, *, sum: Expressions | None = None, **options: Any
    ) -> Table: ...

    @overload
    def count(self, by: None = None, *, sum: Expressions, **options: Any) -> Table: ...

    def count(
        self, by: Expressions | None = None, *, sum: Expressions | None = None, **options: Any
    ) -> int | Table:
        """The exact number of objects or, with `by` or `sum`, the table that stats() gives.

        It merges states where it can, and so reaches sizes that no visit could.
        """
        job, chosen = _jobs.count(by, sum), Options(**options)
        is_plain = self._flags(job, chosen).keys() <= {"from", "to", "threads", "memory"}
        if is_plain and chosen.objects is None and (known := self._known_count()) is not None:
            return known
        contents = self._run("count", job, chosen)
        return Table(contents) if job else int(contents["matched"])

    def stats(
        self,
        by: Expressions | None = None,
        *,
        sum: Expressions | None = None,
        sample: int | None = None,
        seed: int | None = None,
        **options: Any,
    ) -> Table:
        """Visit every object, and count them by the values of `by`.

        `sum` adds up expressions for each row. `sample` visits so many uniform random objects
        instead, which `seed` (0) decides.
        """
        return Table(self._run("stats", _jobs.stats(by, sum, sample, seed), Options(**options)))

    def search(
        self,
        where: str | None = None,
        *,
        min: str | None = None,
        max: str | None = None,
        first: bool = False,
        top: int | None = None,
        by: Expressions | None = None,
        limit: int | None = None,
        with_: Expressions | None = None,
        form: str | None = None,
        **options: Any,
    ) -> Findings:
        """The `limit` (10) lowest-ranked objects that match, or that attain `min` or `max`.

        `first` stops at the first match. `top` keeps so many of the best instead, and `by` the
        best of each group. `with_` adds values to each witness, and `form` is that of its text.
        """
        job = _jobs.search(min, max, first, top, by, limit, with_, form)
        return Findings(self._run("search", job, Options(where=where, **options)))

    def classes(
        self, by: Expressions, *, limit: int = 0, form: str | None = None, **options: Any
    ) -> Classes:
        """Count by size the classes of objects whose values of `by` are equal.

        The first `limit` classes of two or more are listed too.
        """
        return Classes(self._run("classes", _jobs.classes(by, limit, form), Options(**options)))

    def command(self, name: str, **keywords: Any) -> list[str]:
        """The arguments with which the program does the job of a method, as on a cluster.

        `name` is "count", "stats", "search" or "classes", and the keywords are that method's.
        """
        if name not in _jobs.BY_NAME:
            raise UsageError(f"unknown job {name!r}; the choices are: {', '.join(_jobs.BY_NAME)}")
        common = {field.name for field in dataclasses.fields(Options)} & keywords.keys()
        options = Options(**{key: keywords.pop(key) for key in common})
        if not isinstance(options.objects, str | os.PathLike | None):
            raise UsageError("a command reads its objects from a file; give the file's path")
        given = self._flags(_jobs.BY_NAME[name](**keywords), options)
        given |= flags(objects=options.objects)
        return [_command_for(name, given), *self._family._arguments(given)]

    def _known_count(self) -> int | None:
        start, stop = self._narrowing.start, self._narrowing.stop
        if start is not None and stop is not None:
            return stop - start
        return self._family._quick_count()

    def _flags(self, job: Flags, options: Options) -> Flags:
        narrowing = self._narrowing.further(options.where, options.up_to)
        return job | narrowing.flags() | options.run_flags()

    def _run(self, name: str, job: Flags, options: Options) -> Contents:
        given = self._flags(job, options)
        with contextlib.ExitStack() as stack:
            if isinstance(options.objects, str | os.PathLike):
                given |= flags(objects=options.objects)
            elif options.objects is not None:
                file = stack.enter_context(tempfile.NamedTemporaryFile("w", encoding="utf-8"))
                form = options.objects_form
                file.writelines(self._family.text(each, form) + "\n" for each in options.objects)
                file.flush()
                given |= flags(objects=file.name)
            monitor = stack.enter_context(Monitor(options.progress))
            contents = self._family._subject.run(_command_for(name, given), given, monitor)
        return contents

    def _samples(self, count: int, seed: int | None) -> Iterator[Object]:
        return self._tuples(
            flags(sample=count, seed=random.getrandbits(64) if seed is None else seed)
        )

    def _tuples(self, job: Flags) -> Iterator[Object]:
        return itertools.chain.from_iterable(map(_engine.Batch.tuples, self._batches(job)))

    def _batches(self, job: Flags, size: int | None = None) -> Iterator[_engine.Batch]:
        subject = self._family._subject
        with Monitor() as monitor:
            reader = subject.reader(job | self._narrowing.flags(), monitor)
        return _read(reader, size, _NUMBERS_IN_BATCH // (subject.longest() + 1) + 1)


def _command_for(name: str, given: Flags) -> str:
    """Refuses an aimless search. Only a visit can count some of the ranks, or given objects."""
    if name == "search" and not given.keys() & {"where", "min", "max"}:
        raise UsageError("search needs where, min or max; for every object, iterate")
    return "stats" if name == "count" and given.keys() & {"from", "to", "part", "objects"} else name


def _read(reader: _engine.Reader, size: int | None, largest: int) -> Iterator[_engine.Batch]:
    """Without a size, the batches start small, since a loop may want only the first objects."""
    most = _FIRST_BATCH
    while True:
        with Monitor() as monitor:
            batch = reader.next(size or min(most, largest), size is None, monitor)
        if not batch:
            return
        yield batch
        most = min(8 * most, largest)
