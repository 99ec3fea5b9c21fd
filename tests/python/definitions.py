"""Families and statistics from their definitions, in plain Python."""

import itertools
import math

Object = tuple[int, ...]


def permutations(n: int) -> list[Object]:
    return list(itertools.permutations(range(1, n + 1)))


def dyck_words(n: int) -> list[Object]:
    return [
        word
        for word in itertools.product((0, 1), repeat=2 * n)
        if sum(word) == n and min(levels(word), default=0) >= 0
    ]


def levels(word: Object) -> list[int]:
    return list(itertools.accumulate(2 * step - 1 for step in word))


def catalan(n: int) -> int:
    return math.comb(2 * n, n) // (n + 1)


def descents(x: Object) -> int:
    return sum(a > b for a, b in itertools.pairwise(x))


def inversions(x: Object) -> int:
    return sum(a > b for a, b in itertools.combinations(x, 2))


def inverse(x: Object) -> Object:
    return tuple(x.index(value) + 1 for value in sorted(x))


def cycle_type(x: Object) -> Object:
    unseen, lengths = set(x), []
    while unseen:
        at, length = min(unseen), 0
        while at in unseen:
            unseen.remove(at)
            at, length = x[at - 1], length + 1
        lengths.append(length)
    return tuple(sorted(lengths, reverse=True))
