"""Iteration, ranks, samples and forms."""

import collections
import itertools
import math
import pickle
import random
from fractions import Fraction
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest
from definitions import catalan, cycle_type, descents, dyck_words, inversions, permutations

import rankwise


@pytest.mark.parametrize("n", [0, 1, 4, 8])
def test_iteration_follows_the_definitions(n: int) -> None:
    assert list(rankwise.family("permutations", n)) == permutations(n)
    assert list(rankwise.family("dyck", n)) == dyck_words(n)
    pairs = list(itertools.combinations(range(1, 40 * n + 3), 2))
    assert list(rankwise.family("combinations", 40 * n + 2, 2)) == pairs


def test_a_tuple_that_is_kept_never_changes() -> None:
    expected = permutations(8)
    chance = random.Random(1)
    kept = {}
    for rank, x in enumerate(rankwise.family("permutations", 8)):
        assert x == expected[rank] and hash(x) == hash(expected[rank])
        if chance.random() < 0.1:
            kept[rank] = x
    assert kept and all(x == expected[rank] for rank, x in kept.items())


def test_objects_of_different_lengths() -> None:
    subsets = [list(x) for k in range(11) for x in itertools.combinations(range(1, 11), k)]
    assert sorted([*x] for x in rankwise.family("subsets", 10)) == sorted(subsets)


@pytest.mark.parametrize(
    "arguments",
    [
        ("free-trees", 9),
        ("partitions", 12),
        ("tableaux", [3, 2, 2]),
        ("colorings", "cycle:6", 3),
        ("spanning-trees", "grid:3x3"),
        ("binary-trees", 6),
    ],
)
def test_every_order_holds_the_same_members(arguments: tuple[Any, ...]) -> None:
    whole = rankwise.family(*arguments)
    members = set(whole)
    assert len(members) == whole.count() and all(x in whole for x in members)
    for order in whole.orders:
        assert sorted(whole.in_order(order)) == sorted(members)


def test_ranks_are_exact_at_any_size() -> None:
    huge = rankwise.family("permutations", 2000)
    last = tuple(range(2000, 0, -1))
    assert huge.count() == math.factorial(2000)
    assert huge.rank(last) == math.factorial(2000) - 1 and huge[-1] == last
    assert huge.unrank(math.factorial(1999))[:3] == (2, 1, 3)
    assert list(huge[-2:]) == [(*last[:-2], 1, 2), last]
    assert rankwise.family("dyck", 300).count() == catalan(300)


def test_filters_keep_ranks_and_subfamilies_have_their_own() -> None:
    whole = rankwise.family("permutations", 8)
    expected = [x for x in permutations(8) if descents(x) == 2 and x[0] == 3]
    assert list(whole.where("descents == 2").where("x[1] == 3")) == expected
    part = whole.within("descents == 2").within("x[1] == 3")
    assert list(part) == expected and part.count() == len(expected)
    assert part[7] == expected[7] and part.rank(expected[9]) == 9
    assert part.evaluate("rank(x)", expected[9]) == 9
    assert whole[0] not in part and set(part.sample(50, seed=1)) <= set(expected)
    assert list(part.where("x[2] == 1")) == [x for x in expected if x[1] == 1]
    assert list(part[5:9]) == expected[5:9]
    assert part.stats("x[2]") == part.count("x[2]") == collections.Counter(x[1] for x in expected)


def test_a_subfamily_that_only_a_search_can_find(caplog: pytest.LogCaptureFixture) -> None:
    caplog.set_level("INFO", "rankwise")
    part = rankwise.family("permutations", 8, within="cycle_type[1] % 2 == 1")
    expected = [x for x in permutations(8) if cycle_type(x)[0] % 2 == 1]
    assert list(part) == expected and "searching" in caplog.text
    assert list(part.where("x[8] < 5")) == [x for x in expected if x[7] < 5]


def test_a_filter_prunes_an_order_without_ranks() -> None:
    colorings = rankwise.family("colorings", "cycle:7", 3)
    expected = [
        x
        for x in itertools.product((1, 2, 3), repeat=7)
        if all(x[i] != x[i - 1] for i in range(7)) and x[1] == 3
    ]
    assert list(colorings.where("x[2] == 3")) == expected
    with pytest.raises(rankwise.UsageError, match="ranks"):
        colorings[1:3]


def test_the_first_match_does_not_wait_for_the_next() -> None:
    rare = rankwise.family("permutations", 19).where("inversions * inversions % 1000003 == 0")
    assert next(iter(rare)) == tuple(range(1, 20))


def test_objects_before_a_failure_come_first() -> None:
    objects = iter(rankwise.family("permutations", 4).where("1 / (x[1] - 2)"))
    assert list(itertools.islice(objects, 6)) == permutations(4)[:6]
    with pytest.raises(rankwise.Error, match="division by zero.*at rank 6: 2 1 3 4"):
        next(objects)


def test_values_of_every_kind() -> None:
    whole = rankwise.family("permutations", 7)
    expected = [(x, descents(x), cycle_type(x), 0.5 * x[0]) for x in permutations(7) if x[2] > 2]
    columns = ["descents", "cycle_type", "0.5 * x[1]"]
    assert list(whole.where("x[3] > 2").values(columns)) == expected
    x, *values = expected[1234]
    assert [whole.evaluate(column, x) for column in columns] == values


def test_blocks() -> None:
    numpy = pytest.importorskip("numpy")
    whole = rankwise.family("permutations", 8)
    blocks = list(whole.blocks(7000))
    assert [len(block) for block in blocks] == [7000] * 5 + [5320]
    assert numpy.array_equal(numpy.concatenate(blocks), permutations(8))
    assert whole.rank(blocks[1][3]) == 7003
    rare = numpy.concatenate(list(whole.where("inversions == 3").blocks(10)))
    assert numpy.array_equal(rare, [x for x in permutations(8) if inversions(x) == 3])
    (padded,) = rankwise.family("partitions", 3).blocks(fill=-1)
    assert padded.tolist() == [[3, -1, -1], [2, 1, -1], [1, 1, 1]]
    assert next(rankwise.family("dyck", 0).blocks()).shape == (1, 0)


def test_samples_are_uniform_and_repeatable() -> None:
    paths = rankwise.family("dyck", 4)
    drawn = collections.Counter(paths.sample(14_000, seed=5))
    assert drawn.keys() == set(dyck_words(4)) and all(850 < n < 1150 for n in drawn.values())
    large = rankwise.family("dyck", 500)
    assert large.sample(seed=1) == large.sample(2, seed=1)[0] != large.sample(seed=2)
    assert large.sample(0) == [] and large.sample() != large.sample()


def test_forms() -> None:
    paths = rankwise.family("dyck", 3)
    assert paths.text((1, 1, 0, 1, 0, 0)) == "(()())"
    assert paths.parse("0 1 1", "levels") == (1, 1, 0, 1, 0, 0)
    assert {"levels", "bits"} < paths.forms.keys() and "area" in paths.statistics
    assert "reverse" in paths.maps and "dyck" in rankwise.families()
    assert ElementTree.fromstring(paths.draw(paths[2])._repr_svg_()).tag.endswith("svg")


def test_parameters() -> None:
    assert rankwise.family("set-partitions", 10, blocks=3).count() == (3**9 - 2**10 + 1) // 2
    assert rankwise.family("multiset-permutations", (1, 1, 2, 3)).count() == 12
    triangle = rankwise.family("spanning-trees", [(1, 2, 5), (2, 3, 7), (1, 3, 11)])
    assert triangle.stats("weight") == {12: 1, 16: 1, 18: 1}
    fractions = [(1, 2, Fraction(1, 3)), (2, 3, 1.5)]
    assert rankwise.family("spanning-trees", fractions, weight_scale=6).stats("weight") == {11: 1}
    arcs = [(1, 2), (2, 3), (1, 3)]
    assert rankwise.family("hamilton-cycles", arcs).count() == 1
    assert rankwise.family("hamilton-cycles", arcs, directed=True).count() == 0
    Path("square.dot").write_text("graph { a -- b -- c -- d -- a }")
    assert rankwise.family("spanning-trees", Path("square.dot")).count() == 4


def test_networkx_graphs() -> None:
    networkx = pytest.importorskip("networkx")
    assert rankwise.family("spanning-trees", networkx.grid_2d_graph(3, 3)).count() == 192


def test_plugins() -> None:
    whole = rankwise.family(
        "permutations", 6, plugins="examples/starters/statistic.cpp", options={"gap": 2}
    )
    leaps = {x: sum(b - a >= 2 for a, b in itertools.pairwise(x)) for x in permutations(6)}
    assert whole.stats("starter") == collections.Counter(leaps.values())
    assert list(whole.within("starter == 3")) == [x for x in leaps if leaps[x] == 3]
    assert list(whole.values("starter")) == list(leaps.items())

    words = rankwise.family("starter", 5, 5, plugins=[Path("examples/starters/family.cpp")])
    expected = [
        x
        for x in itertools.product(range(1, 6), repeat=5)
        if all(abs(a - b) >= 2 for a, b in itertools.pairwise(x))
    ]
    assert list(words) == expected and words.count() == len(expected)


def test_families_and_answers_can_be_pickled() -> None:
    some = rankwise.family("dyck", 5, within="height < 4").where("peaks > 2")
    assert list(pickle.loads(pickle.dumps(some))) == list(some)
    assert pickle.loads(pickle.dumps(some.stats("area"))) == some.stats("area")
