"""The arguments and options that several commands share."""

import re
from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from functools import wraps
from pathlib import Path
from typing import Any

import click

from ..errors import InputError
from ..fields.sizes import parse_size
from ..formats.output import choose_format
from ..toeplitz import BandedToeplitz
from .display import Output, note
from .reading import Reader

Function = Callable[..., Any]
Decorator = Callable[[Function], Function]

_NEGATIVE = re.compile(r"-(?:[0-9.(]|[a-z][\[(_]|(?:nan|inf)\b)")


class Command(click.Command):
    """A command whose arguments may start with a minus sign."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        options = (p for p in self.params if isinstance(p, click.Option) and not p.is_flag)
        with_value = {name for option in options for name in option.opts}
        return super().parse_args(
            ctx,
            [
                f"−{arg[1:]}" if _NEGATIVE.match(arg) and before not in with_value else arg
                for before, arg in zip(["", *args], args)
            ],
        )


def size_option(*names: str, **settings: Any) -> Decorator:
    """An option that takes a whole number such as 10^100."""

    def convert(context: click.Context, parameter: click.Parameter, text: Any) -> Any:
        if isinstance(text, tuple):
            return [
                parse_size(part, names[0])
                for item in text
                for part in re.split(r",(?![0-9]{3}\b)", item)
            ]
        return None if text is None else parse_size(text, names[0])

    return click.option(*names, **{"metavar": "N", "type": str, "callback": convert, **settings})


def file_option(*names: str, **settings: Any) -> Decorator:
    return click.option(
        *names, type=click.Path(path_type=Path, readable=False), metavar="FILE", **settings
    )


def stacked(function: Function, *decorators: Decorator) -> Function:
    """The function with options that `--help` lists in this order."""
    for decorator in reversed(decorators):
        function = decorator(function)
    return function


workers_option = size_option("--workers", help="Cores to use. The default is all.")
scheduler_option = click.option(
    "--scheduler", metavar="ADDRESS", help="Run the pieces on this Dask scheduler."
)
plot_option = file_option("--plot", help="Also draw the result, to a .png, .svg or .pdf file.")
float_option = click.option(
    "--float", "as_floats", is_flag=True, help="Round the result to the nearest doubles."
)
full_option = click.option("--full", is_flag=True, help="Include what needs a long scan.")
READER_OPTIONS = (
    click.option(
        "--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark in files."
    ),
    click.option(
        "--header/--no-header", default=None, help="Whether every text file has a header."
    ),
)


def require_roundable(band: BandedToeplitz, as_floats: bool) -> None:
    """Refuse `--float` over a finite field."""
    if as_floats and band.field.characteristic:
        raise InputError(f"the elements of {band.field} are not real numbers; leave out --float")


def cluster(scheduler: str | None) -> AbstractContextManager[Executor | None]:
    """The scheduler's executor, or None without one."""
    from ..survey.executors import dask_executor

    return nullcontext() if scheduler is None else dask_executor(scheduler, note)


def takes_band(doubles: bool = False, reader: bool = False) -> Decorator:
    """Give the command `band` and, if it asks, the `reader` that read it."""
    default = "the nearest doubles" if doubles else "exactly as written"

    def decorate(command: Function) -> Function:
        @wraps(command)
        def run(
            words: tuple[str, ...],
            file: Path | None,
            field: str | None,
            lower: int | None,
            exact: bool,
            decimal: str | None,
            header: bool | None,
            float32: bool = False,
            **rest: Any,
        ) -> Any:
            # A finite field has no decimals, and a double would round its large integers.
            is_finite = field is not None and not field.strip().upper().startswith("Q")
            if float32 and (exact or is_finite):
                raise InputError("--float32 does not go with --exact or a finite field")
            files = Reader(not (exact or is_finite), decimal, header, float32)
            band = files.band(words, file, field, lower)
            return command(band=band, **({"reader": files} if reader else {}), **rest)

        return stacked(
            run,
            click.argument("words", metavar="BAND", nargs=-1),
            click.option(
                "--field",
                metavar="F",
                help="A prime power, GF(2^8), QQ or QQ_I. The default is QQ.",
            ),
            size_option(
                "--lower", help="The number of sub-diagonals, if x[0] is not in the middle."
            ),
            file_option(
                "--file", help="Read the band, or a whole Toeplitz matrix; - is standard input."
            ),
            click.option(
                "--exact/--doubles",
                default=not doubles,
                help=f"How to read decimals. The default is {default}.",
            ),
            *READER_OPTIONS,
        )

    return decorate


def gives_output(*formats: str) -> Decorator:
    """Give the command `output`, from `--format` and `-o`."""

    def decorate(command: Function) -> Function:
        @wraps(command)
        def run(format: str | None, output: Path | None, **rest: Any) -> Any:
            path = None if str(output) == "-" else output
            if path is not None and (path.is_dir() or not path.parent.is_dir()):
                raise InputError(
                    f"cannot write {path}: it is a folder, or its folder does not exist"
                )
            return command(output=Output(path, choose_format(format, path, formats)), **rest)

        return stacked(
            run,
            click.option(
                "--format",
                type=click.Choice(formats),
                help=f"The default is {formats[0]}, or what the extension of -o says.",
            ),
            file_option(
                "-o", "--output", help="Write to a file, which appears only when it is whole."
            ),
        )

    return decorate
