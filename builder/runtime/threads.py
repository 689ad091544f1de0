"""Running jobs on every core. Threads are enough for PDFs: Typst releases Python's lock."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")


def worker_count() -> int:
    """How many threads to use: the number of cores, at most 8, plus one.

    The extra thread keeps the cores busy while another waits for Python's lock.
    """
    return min(os.cpu_count() or 1, 8) + 1


def in_threads(work: Callable[[Job], Result], jobs: Iterable[Job]) -> Iterator[Result]:
    """Call `work` on each job in other threads, and yield the results in the jobs' order.

    Only a few jobs are taken ahead of the results, so memory stays flat.
    """
    workers = worker_count()
    running: deque[Future[Result]] = deque()
    with ThreadPoolExecutor(workers) as pool:
        for job in jobs:
            running.append(pool.submit(work, job))
            if len(running) > 2 * workers:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
