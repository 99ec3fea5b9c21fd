"""Count, list, rank, sample and search the objects of combinatorial families.

>>> import rankwise
>>> paths = rankwise.family("dyck", 4)
>>> paths.count(), paths.unrank(13)
(14, (1, 1, 1, 1, 0, 0, 0, 0))
>>> paths.stats(by="peaks").to_dict()
{1: 1, 2: 6, 3: 6, 4: 1}
"""

import os

from . import _engine
from ._errors import Error, Stopped, UsageError
from ._family import Family, families, family
from ._options import Options
from ._progress import Progress
from ._results import Classes, Findings, Picture, Rows, Table, Witness, load
from ._selection import Selection

__version__ = _engine.version()
__all__ = [
    "Classes",
    "Error",
    "Family",
    "Findings",
    "Options",
    "Picture",
    "Progress",
    "Rows",
    "Selection",
    "Stopped",
    "Table",
    "UsageError",
    "Witness",
    "families",
    "family",
    "load",
]

os.register_at_fork(before=_engine.end_threads)
