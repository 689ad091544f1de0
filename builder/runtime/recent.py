"""A small cache, for results whose arguments cannot be the key of `functools.lru_cache`."""

from threading import Lock
from typing import Generic, TypeVar

Key = TypeVar("Key")
Stored = TypeVar("Stored")


class RecentValues(Generic[Key, Stored]):
    """Holds the `size` values that were used last. Threads may share it."""

    def __init__(self, size: int) -> None:
        self._size, self._lock = size, Lock()
        self._values: dict[Key, Stored] = {}

    def get(self, key: Key) -> Stored | None:
        with self._lock:
            if (value := self._values.pop(key, None)) is not None:
                self._values[key] = value
            return value

    def put(self, key: Key, value: Stored) -> Stored:
        """Store `value` and return it."""
        with self._lock:
            self._values[key] = value
            if len(self._values) > self._size:
                del self._values[next(iter(self._values))]
            return value
