"""Each job's own keywords, checked and spelt as the command line's options."""

from collections.abc import Callable

from ._errors import UsageError
from ._options import Expressions, Flags, expression, expressions, flags

_USUAL_LIMIT = 10
_MOST_LISTED_CLASSES = 100_000


def count(by: Expressions | None = None, sum: Expressions | None = None) -> Flags:
    return flags(by=expressions(by), sum=expressions(sum))


def stats(
    by: Expressions | None = None,
    sum: Expressions | None = None,
    sample: int | None = None,
    seed: int | None = None,
) -> Flags:
    if seed is not None and sample is None:
        raise UsageError("seed needs sample; without it, stats visits every object")
    return count(by, sum) | flags(sample=sample, seed=seed)


def search(
    min: str | None = None,
    max: str | None = None,
    first: bool = False,
    top: int | None = None,
    by: Expressions | None = None,
    limit: int | None = None,
    with_: Expressions | None = None,
    form: str | None = None,
) -> Flags:
    job = flags(min=expression(min), max=expression(max), first=bool(first), top=top, limit=limit)
    job |= flags(by=expressions(by), with_=expressions(with_), as_=form)
    for one, other in ("min", "max"), ("first", "min"), ("first", "max"), ("top", "limit"):
        if one in job and other in job:
            raise UsageError(f"{one} and {other} do not go together; drop one")
    for name in "top", "by":
        if name in job and min is None and max is None:
            raise UsageError(f"{name} needs min or max, to say what is best")
    if top is None and limit is None:
        job |= flags(limit=1 if first or "by" in job else _USUAL_LIMIT)
    return job


def classes(by: Expressions, limit: int = 0, form: str | None = None) -> Flags:
    if not by:
        raise UsageError("classes needs by, for the values that a class has in common")
    if not 0 <= limit <= _MOST_LISTED_CLASSES:
        raise UsageError(f"limit must be from 0 to {_MOST_LISTED_CLASSES}, not {limit}")
    if form is not None and limit == 0:
        raise UsageError("form is for the classes that limit lists; add that")
    return flags(by=expressions(by), list=limit > 0, limit=limit or None, as_=form)


BY_NAME: dict[str, Callable[..., Flags]] = {
    "count": count,
    "stats": stats,
    "search": search,
    "classes": classes,
}
