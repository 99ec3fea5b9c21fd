"""What a long call shows while it runs."""

import logging
import sys
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from types import FrameType

_LOG = logging.getLogger("rankwise")
_FIRST_BAR_SECONDS = 0.5
_BAR_WIDTH = 20
_LINE_WIDTH = 79


@dataclass(frozen=True)
class Progress:
    """The state of a call, which a `progress` function gets twenty times a second."""

    seconds: float
    fraction: float | None
    """From 0 to 1, or None while the work has no known end."""
    state: str
    """The level that merging has reached, or where a plugin hangs."""

    def __str__(self) -> str:
        parts = [f"{self.seconds:.0f} s", self.state]
        if self.fraction is not None:
            bar = "#" * int(self.fraction * _BAR_WIDTH)
            parts.insert(0, f"[{bar:.<{_BAR_WIDTH}}] {self.fraction:.1%}")
        return ", ".join(filter(None, parts))


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def _depth_of_caller() -> int:
    """The stack level, for warnings.warn, of the first frame outside this package."""
    frame: FrameType | None = sys._getframe(1)
    depth = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    return depth


class Monitor:
    """Hears from the engine during one call, which it should enclose in a `with`."""

    def __init__(self, wish: bool | Callable[[Progress], object] | None = None) -> None:
        self._wish = wish
        self._started = time.monotonic()
        self._line = ""

    def __enter__(self) -> "Monitor":
        return self

    def __exit__(self, *_: object) -> None:
        if self._line:
            self._show("")

    def note(self, text: str) -> None:
        if text.startswith("warning: "):
            warnings.warn(text.removeprefix("warning: "), stacklevel=_depth_of_caller())
        else:
            _LOG.info("%s", text)

    def tick(self, fraction: float | None, state: str) -> None:
        progress = Progress(time.monotonic() - self._started, fraction, state)
        if callable(self._wish):
            self._wish(progress)
        elif progress.seconds > _FIRST_BAR_SECONDS and (
            _is_watched() if self._wish is None else self._wish
        ):
            self._show(str(progress)[:_LINE_WIDTH])

    def _show(self, line: str) -> None:
        if line != self._line:
            ending = "" if line else "\r"
            print("\r" + line.ljust(len(self._line)), end=ending, file=sys.stderr, flush=True)
            self._line = line
