"""Tables, searches and classes, against loops over the definitions."""

import itertools
import math
from collections import Counter, defaultdict
from typing import Any

import pytest
from definitions import catalan, cycle_type, descents, inverse, inversions, permutations

import rankwise

ALL = permutations(7)
WHOLE = rankwise.family("permutations", 7)
# A small job runs on the calling thread unless it is given threads.
WAYS = pytest.mark.parametrize("way", [{}, {"threads": 3}, {"threads": 1, "prune": False}])


@WAYS
@pytest.mark.parametrize("job", [WHOLE.stats, WHOLE.count])
def test_tables(job: Any, way: dict[str, Any]) -> None:
    assert job(by="descents", **way).to_dict() == Counter(map(descents, ALL))
    table = job(by=["cycle_type", "-descents"], where="x[1] < 4", **way)
    assert table.to_dict() == Counter((cycle_type(x), -descents(x)) for x in ALL if x[0] < 4)
    assert list(table) == sorted(table) and table.total == 3 * 720
    assert job("descents", where="x[1] > 7", **way) == {}


@WAYS
@pytest.mark.parametrize("job", [WHOLE.stats, WHOLE.count])
def test_sums(job: Any, way: dict[str, Any]) -> None:
    sums = job("x[1]", sum="-inversions ** 31, sqrt(descents)", **way).sums
    for first in range(1, 8):
        some = [x for x in ALL if x[0] == first]
        assert sums["-inversions ** 31"][first] == -sum(inversions(x) ** 31 for x in some)
        assert sums["sqrt(descents)"][first] == math.fsum(math.sqrt(descents(x)) for x in some)
    assert job(sum="descents", **way).sums == {"descents": 3 * 5040}
    assert job(sum="descents", where="x[1] > 7", **way).sums == {"descents": 0}


def test_counts_beyond_any_visit() -> None:
    paths = rankwise.family("dyck", 60)
    narayana = {k: math.comb(60, k) * math.comb(60, k - 1) // 60 for k in range(1, 61)}
    assert paths.count(by="peaks") == narayana
    assert paths.count(where="height <= 2") == paths.within("height <= 2").count() == 2**59
    assert paths.where("returns == 1").count() == catalan(59)


@WAYS
def test_a_range_of_ranks_counts_only_itself(way: dict[str, Any]) -> None:
    assert WHOLE[100:900].count(**way) == 800 and WHOLE[900:100].count(**way) == 0
    assert WHOLE[100:900].count("descents", **way) == Counter(map(descents, ALL[100:900]))
    assert sum(WHOLE.count(part=(i, 4), **way) for i in range(4)) == 5040


@WAYS
def test_orbits(way: dict[str, Any]) -> None:
    lowest = [x for x in ALL if x <= inverse(x)]
    assert WHOLE.count(up_to="inverse", **way) == len(lowest)
    assert list(WHOLE.up_to("inverse")) == lowest


@WAYS
def test_searches(way: dict[str, Any]) -> None:
    matches = [x for x in ALL if descents(x) == 1]
    found = WHOLE.search("descents == 1", with_="cycle_type", **way)
    assert found.matches == len(matches) and found.best is None
    assert [(w.rank, w.object, w.values) for w in found] == [
        (ALL.index(x), x, {"cycle_type": cycle_type(x)}) for x in matches[:10]
    ]
    most = WHOLE.search("descents == 1", max="inversions", **way)
    assert (most.best, most.matches) == (12, sum(inversions(x) == 12 for x in matches))
    top = WHOLE.search(max="inversions", top=9, **way)
    assert [w.object for w in top] == sorted(ALL, key=lambda x: -inversions(x))[:9]
    (first,) = WHOLE.search("descents == 5", first=True, **way)
    assert first.object == next(x for x in ALL if descents(x) == 5)
    nothing = WHOLE.search("descents == 7", min="cycles", **way)
    assert not nothing and nothing.matches == 0 and nothing.best is None
    assert WHOLE.search(min="inversions", form="cycles", **way)[0].text.startswith("(1)(2)")


@WAYS
def test_the_best_of_each_group(way: dict[str, Any]) -> None:
    best = {cycle_type(x): x for x in reversed(sorted(ALL, key=inversions))}
    found = WHOLE.search(min="sqrt(inversions)", by="cycle_type", **way)
    assert {w.values["cycle_type"]: w.object for w in found} == best
    assert all(w.value == math.sqrt(inversions(ALL[w.rank or 0])) for w in found)


def test_tolerance() -> None:
    assert WHOLE.search(min="1 + 1e-11 * x[1]").matches == 5040
    assert WHOLE.search(min="1 + 1e-11 * x[1]", tolerance=1e-13).matches == 720


def test_classes() -> None:
    groups = defaultdict(list)
    for x in ALL:
        groups[cycle_type(x), inversions(x)].append(x)
    classes = WHOLE.classes("cycle_type,inversions", limit=4)
    assert classes == Counter(map(len, groups.values())) == WHOLE.classes("cycle_type,inversions")
    shared = [group for group in groups.values() if len(group) > 1]
    assert [[w.object for w in members] for members in classes.shared] == shared[:4]


def test_given_objects_and_samples() -> None:
    some = ALL[::37]
    assert WHOLE.stats("descents", objects=iter(some)) == Counter(map(descents, some))
    assert WHOLE.count(objects=some) == len(some)
    best = WHOLE.search(max="inversions", objects=some)[0]
    assert best.object == max(some, key=inversions) == ALL[best.rank or 0]
    drawn = WHOLE.sample(500, seed=3)
    assert WHOLE.stats("descents", sample=500, seed=3) == Counter(map(descents, drawn))


def test_numpy_and_pandas_round_nothing() -> None:
    pytest.importorskip("pandas")
    wide = rankwise.family("dyck", 60).count("peaks", sum="0.5 * peaks")
    for table in wide.to_numpy(), wide.to_pandas():
        assert list(table["count"]) == list(wide.values()) and table["count"].dtype == object
        assert table["peaks"].dtype == "int64" and table["sum 0.5 * peaks"].dtype == "float64"
    shapes = WHOLE.stats("cycle_type")
    for table in shapes.to_numpy(), shapes.to_pandas():
        assert dict(zip(table["cycle_type"], table["count"], strict=True)) == shapes.to_dict()
    assert len(WHOLE.stats("cycles", where="n < 0").to_pandas()) == 0
    assert list(WHOLE.search(max="inversions").to_pandas()["rank"]) == [5039]
    assert WHOLE.search(max="cycles", with_="cycles").to_numpy().tolist()[0][2:] == (7, 7)


def test_notebook_output() -> None:
    table = WHOLE.stats("descents < 2, inversions")
    assert "<th>descents &lt; 2</th>" in table._repr_html_()
    assert "<svg" in table.plot().svg and "inversions" in table.plot().svg
    long = WHOLE.stats("x[1],x[2],x[3]")
    assert repr(long).endswith("... and 170 more") and len(str(long).splitlines()) == 211


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: WHOLE.unrank(5040), "out of range"),
        (lambda: WHOLE.unrank(-1), "out of range"),
        (lambda: WHOLE.rank((1, 1, 2, 3, 4, 5, 6)), "not an object of permutations 7"),
        (lambda: WHOLE.rank((2**32 + 1, 2, 3, 4, 5, 6, 7)), "32 bits"),
        (lambda: WHOLE.in_order("lexx"), "lex"),
        (lambda: WHOLE.within("cycels > 1"), "cycles"),
        (lambda: WHOLE.where("1) or (1").where("0"), "brackets"),
        (lambda: WHOLE.search(), "needs where"),
        (lambda: WHOLE.search(min="cycles", max="cycles"), "do not go together"),
        (lambda: WHOLE.search("n > 0", by="cycles"), "needs min or max"),
        (lambda: WHOLE.stats(threads=0), "threads"),
        (lambda: WHOLE.stats(seed=1), "needs sample"),
        (lambda: WHOLE.stats(""), "empty"),
        (lambda: rankwise.family("dyck", 3, blocks=2), "no --blocks"),
        (lambda: rankwise.family("dyck", 2.5), "2.5"),
        (lambda: rankwise.load("absent.h5"), "absent.h5"),
    ],
)
def test_bad_input(call: Any, message: str) -> None:
    with pytest.raises(rankwise.UsageError, match=message):
        call()


def test_wrong_types() -> None:
    for method, argument in itertools.product(["where", "unrank", "rank"], [len, 1.5]):
        with pytest.raises(TypeError):
            getattr(WHOLE, method)(argument)
    with pytest.raises(TypeError, match="thraeds"):
        WHOLE.stats(thraeds=2)
