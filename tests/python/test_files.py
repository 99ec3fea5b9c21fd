"""The package and the program share their jobs, messages and result files."""

from pathlib import Path
from typing import Any

import pytest
from definitions import catalan

import rankwise

TREES = rankwise.family("free-trees", 10)


@pytest.mark.parametrize(
    ("selection", "job", "keywords"),
    [
        (TREES, "stats", {"by": "leaves,degree_sequence", "sum": ["abc", "wiener"]}),
        (TREES[5:60], "stats", {"by": "-leaves", "where": "diameter > 3"}),
        (TREES, "search", {"min": "abc", "by": "leaves", "with_": "wiener", "tolerance": 1e-12}),
        (TREES, "search", {"where": "leaves == 4", "form": "sparse6"}),
        (TREES, "classes", {"by": "wiener"}),
        (rankwise.family("dyck", 9, within="height < 4"), "stats", {"by": "peaks"}),
        (rankwise.family("dyck", 40), "count", {"by": "peaks"}),
        (rankwise.family("spanning-trees", [(1, 2), (2, 3), (1, 3)]), "search", {"max": "weight"}),
        (rankwise.family("colorings", "cycle:5", 3), "search", {"where": "x[1] == 2"}),
    ],
)
def test_one_job_both_ways(program: Any, selection: Any, job: str, keywords: Any) -> None:
    answer = getattr(selection, job)(**keywords, out="ours.h5")
    ended = program(*selection.command(job, **keywords, out="theirs.h5"))
    assert (ended.returncode, ended.stdout) == (0, f"{answer}\n"), ended.stderr
    loaded = rankwise.load("theirs.h5")
    assert type(loaded) is type(answer) and loaded.job == answer.job
    assert loaded.rows == answer.rows and list(loaded) == list(answer)
    assert "read from" in program(*selection.command(job, **keywords, out="ours.h5")).stderr


@pytest.mark.parametrize(("by", "status"), [("leafs", 2), ("1 / (leaves - 3)", 1)])
def test_errors_have_the_programs_messages(program: Any, by: str, status: int) -> None:
    with pytest.raises(rankwise.Error) as raised:
        TREES.stats(by)
    ended = program(*TREES.command("stats", by=by))
    assert (ended.returncode, ended.stderr) == (status, f"rankwise: {raised.value}\n")
    assert isinstance(raised.value, ValueError) == (status == 2)


def test_samples_are_the_programs(program: Any) -> None:
    lines = program("sample", "free-trees", "10", "--count", "5", "--seed", "7").stdout.splitlines()
    assert [TREES.text(x) for x in TREES.sample(5, seed=7)] == lines


def test_a_file_of_several_tables(program: Any) -> None:
    program(*"stats free-trees 10 --by leaves --by wiener,diameter --out t.h5".split())
    table = rankwise.load("t.h5", by="wiener, diameter")
    assert isinstance(table, rankwise.Table) and table == TREES.stats("wiener,diameter")
    assert "wiener" in table.plot().svg and "leaves" not in table.plot().svg
    with pytest.raises(rankwise.UsageError, match="choose one"):
        rankwise.load("t.h5")


def test_files_of_many_jobs(program: Any) -> None:
    Path("two.g6").write_text("Bw\nC~\n")
    program(*"stats spanning-trees two.g6 --each --by leaves --out graphs.h5".split())
    graphs = rankwise.load("graphs.h5")
    assert graphs.header == ("graph", "leaves", "count")
    assert graphs.rows == [(1, 2, 3), (2, 2, 12), (2, 3, 4)]

    program(*"search free-trees 4..7 --min abc --by degree_sequence --out sizes.h5".split())
    assert rankwise.load("sizes.h5").rows == [
        (n, *row)
        for n in range(4, 8)
        for row in rankwise.family("free-trees", n).search(min="abc", by="degree_sequence").rows
    ]
    program(*"count dyck 49..50 --where n>0 --out counts.h5".split())
    assert rankwise.load("counts.h5").rows == [(49, catalan(49)), (50, catalan(50))]


def test_another_jobs_file_is_kept() -> None:
    TREES.stats("leaves", out="t.h5")
    with pytest.raises(rankwise.UsageError, match="another job"):
        TREES.stats("wiener", out="t.h5")
    assert TREES.stats("wiener", out="t.h5", force=True) == rankwise.load("t.h5")
