"""The callback by which a long job reports its progress."""

from collections.abc import Callable

Progress = Callable[[int, int], None]
"""A callback that takes the steps done and the total of steps; 0 is an unknown total."""


def no_progress(_done: int, _total: int) -> None:
    pass
