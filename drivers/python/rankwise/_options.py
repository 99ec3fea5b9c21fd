"""Python's keywords, spelt as the command line's options."""

import operator
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Rational, Real
from typing import Any

from . import _engine
from ._errors import UsageError
from ._progress import Progress

Object = tuple[int, ...]
Path = str | os.PathLike[str]
Expressions = str | Sequence[str]
Flags = dict[str, list[str]]

_LINE_BREAKS = str.maketrans("\n\t\r", "   ")


def word(value: Any) -> str:
    """A number, a path, or a list of integers, as it would be typed."""
    if isinstance(value, str | os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, Integral):
        return _engine.decimal(int(value))
    if isinstance(value, Rational):
        return f"{word(value.numerator)}/{word(value.denominator)}"
    if isinstance(value, Real):
        return format(Decimal(repr(float(value))), "f")
    if isinstance(value, Iterable):
        return ",".join(_engine.decimal(operator.index(item)) for item in value)
    raise TypeError(f"expected a number, a string, a path or a list of integers, not {value!r}")


def expression(text: str | None) -> str | None:
    if text is None:
        return None
    if not isinstance(text, str):
        raise TypeError(
            f"an expression is a string, such as 'height < 5', not {text!r}; "
            "for Python code, iterate over the family or its blocks()"
        )
    if not text.strip():
        raise UsageError("an expression is empty; give one, or None")
    return text.translate(_LINE_BREAKS)


def expressions(texts: Expressions | None) -> str | None:
    if isinstance(texts, list | tuple):
        return ",".join(str(expression(text)) for text in texts) or None
    return expression(texts)  # type: ignore[arg-type]


def both(first: str | None, second: str | None) -> str | None:
    if first is None or second is None:
        return first or second
    for text in first, second:
        depth = 0
        for letter in text:
            depth += (letter == "(") - (letter == ")")
            if depth < 0:
                break
        if depth != 0:
            raise UsageError(f"the brackets of {text!r} do not match")
    return f"({first}) and ({second})"


def flags(**given: Any) -> Flags:
    """None and False leave an option out, and True makes it a switch."""
    return {
        name.rstrip("_").replace("_", "-"): [] if value is True else [word(value)]
        for name, value in given.items()
        if value is not None and value is not False
    }


@dataclass(frozen=True, kw_only=True)
class Options:
    """The keywords that count, stats, search and classes have in common."""

    where: str | None = None
    """Only the objects for which this expression holds."""
    up_to: Expressions | None = None
    """Only the lowest-ranked object of each orbit of these maps."""
    tolerance: float | None = None
    """Real values that differ by less than this share are equal (1e-9)."""
    objects: Path | Iterable[Sequence[int]] | None = None
    """These objects, or a file's lines, in place of the whole family."""
    objects_form: str | None = None
    """The form of that file's lines."""
    part: tuple[int, int] | None = None
    """(i, n) is part i, from 0, of n."""
    prune: bool = True
    """False evaluates every object."""
    threads: int | None = None
    """By default, the cores that this process has."""
    memory: int | str | None = None
    """The most spent on states or keys: bytes, or a size such as "2G"."""
    out: Path | None = None
    """A result file. The same call, or the same command, resumes it."""
    force: bool = False
    """Replace an `out` that holds something else."""
    time_limit: float | str | None = None
    """Seconds, or a time such as "90m", after which the call saves and raises Stopped."""
    checkpoint_every: float | str | None = None
    """How often `out` is rewritten (60 seconds)."""
    progress: bool | Callable[[Progress], object] | None = None
    """A function to call, or whether to show a bar; by default, in terminals and notebooks."""

    def run_flags(self) -> Flags:
        """All but the filters and the objects, which a Selection adds to its own."""
        return flags(
            tolerance=self.tolerance,
            in_=self.objects_form,
            part=self.part and "/".join(map(word, self.part)),
            no_prune=not self.prune,
            threads=self.threads,
            memory=self.memory,
            out=self.out,
            force=bool(self.force),
            time_limit=self.time_limit,
            checkpoint_every=self.checkpoint_every,
        )
