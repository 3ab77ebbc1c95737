"""A progress bar on standard error, for runs that turn out to be long."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial

_QUIET_SECONDS = 0.5


@contextmanager
def progress_bar(wanted: bool, total: int, unit: str) -> Iterator[Callable[[int], None]]:
    """Give a function to call with each amount done. The bar is drawn only on a terminal."""
    due = time.monotonic() + _QUIET_SECONDS
    done = 0
    update: Callable[..., None] | None = None

    def advance(amount: int) -> None:
        nonlocal done, update
        done += amount
        if update is None and wanted and done < total and time.monotonic() > due:
            update = stack.enter_context(_drawn(total, done, unit))
        if update is not None:
            update(completed=done)

    with ExitStack() as stack:
        yield advance


@contextmanager
def _drawn(total: int, done: int, unit: str) -> Iterator[Callable[..., None]]:
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    if not (sys.stderr.isatty() or console.is_jupyter):
        yield lambda completed: None  # Older releases of rich print a line even when disabled.
        return
    with Progress(
        *Progress.get_default_columns(),
        "left",
        console=console,
        transient=True,
        redirect_stdout=False,
    ) as bar:
        yield partial(bar.update, bar.add_task(f"{total:,} {unit}", total=total, completed=done))
