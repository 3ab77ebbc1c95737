"""The commands about a band's matrices: `sequence`, `check`, `period` and `det`."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from .. import limits
from .. import plot as pictures
from ..arguments import order_range
from ..errors import InputError, LimitError, UndecidedError, brief
from ..fields.arrays import Array, objects
from ..fields.numbers import number_text
from ..formats import sequence as sequence_formats
from ..formats.output import Small, atomic_output, value_text
from ..orderset import OrderSet
from ..toeplitz import METHODS, BandedToeplitz
from ..verify.floats import nearest_doubles
from .display import Output, band_name, labelled, matrix_name, only_quick_work, share
from .options import (
    Command,
    cluster,
    float_option,
    full_option,
    gives_output,
    plot_option,
    require_roundable,
    scheduler_option,
    size_option,
    takes_band,
    workers_option,
)
from .reading import Reader

_LONGEST_FOLD = 2000
_FULL_SCAN = limits.PATTERN_LENGTH  # Read now, since a quick report lowers it.


@click.command(cls=Command)
@size_option("-n", required=True, help="The last order.")
@size_option("--start", default="1", help="The first order. The default is 1.")
@click.option("--nullity", is_flag=True, help="Give each order's nullity.")
@click.option("--count", is_flag=True, help="Only count the invertible orders.")
@plot_option
@size_option("--fold", help="Orders in a row of the plot. The default is the period.")
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    help="echelon is Wang and Wang's method.",
)
@workers_option
@scheduler_option
@gives_output(*sequence_formats.FORMATS)
@takes_band()
def sequence(
    band: BandedToeplitz,
    output: Output,
    n: int,
    start: int,
    nullity: bool,
    count: bool,
    plot: Path | None,
    fold: int | None,
    method: str,
    workers: int | None,
    scheduler: str | None,
) -> None:
    """Say which orders up to n are invertible.

    \b
      bandtoep sequence 1,1,1,1,1 --field 2 -n 20
    """
    length = order_range(start, n)[1]
    if count:
        if nullity or plot or method != "auto" or output.format in ("bits", "npy"):
            raise InputError(
                "--count gives one number, so --nullity, --plot, --method, bits and npy "
                "do not apply"
            )
        with cluster(scheduler) as executor:
            found = band.count_invertible(
                n, start=start, workers=workers, progress=True, executor=executor
            )
        output.record({"start": start, "n": n, "invertible": found}, number_text(found))
        return
    if scheduler is not None:
        raise InputError("--scheduler applies only to --count")
    if nullity and output.format == "bits":
        raise InputError("a nullity is not a bit; choose another format")
    if nullity and output.format == "npy" and band._nullity_type(n) is object:
        raise InputError("these nullities do not fit 64 bits; choose another format")
    settings: dict[str, Any] = {
        "start": start,
        "method": method,
        "workers": workers,
        "progress": True,
    }
    blocks: Iterable[Array]
    if plot is None:
        blocks = band.sequence_blocks(n, nullity=nullity, **settings)
    else:
        pictures.require_drawable(plot, length)
        values = (band.nullity_sequence if nullity else band.invertibility_sequence)(n, **settings)
        fold = _folding_period(band, length) if fold is None else fold
        pictures.save(pictures.sequence_figure(values, start, fold, band_name(band)), plot)
        blocks = [values]
    with atomic_output(output.path) as stream:
        if output.format == "text":
            key = "nullities" if nullity else "1 = invertible, 0 = singular"
            output.write_line(stream, f"{band_name(band)}: {key}")
        name = "nullity" if nullity else "invertible"
        found = sequence_formats.write_sequence(stream, blocks, start, length, name, output.format)
        if output.format == "text":
            output.write_line(stream, f"{found:,} of {length:,} orders are invertible")


def _folding_period(band: BandedToeplitz, length: int) -> int | None:
    with suppress(LimitError, UndecidedError), only_quick_work(True):
        period = band.period()
        return period if 1 < period <= min(length // 2, _LONGEST_FOLD) else None
    return None


@click.command(cls=Command)
@size_option("-n", help="The order, of any size. A matrix in --file gives its own.")
@gives_output("text", "json", "csv")
@takes_band(reader=True)
def check(band: BandedToeplitz, reader: Reader, output: Output, n: int | None) -> None:
    """Say whether one matrix is invertible.

    \b
      bandtoep check -1,2,-1 -n 10^100
    """
    n = reader.order(n)
    nullity: int | None = 0
    if not band.is_invertible(n):
        try:
            nullity = band.nullity(n)
        except UndecidedError:
            nullity = None
    depth = "; its nullity is not proved" if nullity is None else f", with nullity {brief(nullity)}"
    verdict = (
        f"invertible over {band.field}" if nullity == 0 else f"singular over {band.field}{depth}"
    )
    record = {"n": n, "invertible": nullity == 0, "nullity": nullity}
    output.record(record, f"{matrix_name(n)} is {verdict}")


def order_set_record(name: str, orders: OrderSet | None) -> dict[str, Any]:
    """The fields of a set for JSON and CSV. They are empty if it was not computed."""
    fields = ("residues", "exceptions")
    return {
        f"{name}_{field}": None if orders is None else list(map(Small, getattr(orders, field)))
        for field in fields
    }


def left_out(error: Exception, full: bool) -> str:
    """Why a line of a report has no answer."""
    if isinstance(error, LimitError) and error.period is None:
        return "left out: the band is too wide"
    cause = "the period is too long to scan" if isinstance(error, LimitError) else "undecided"
    is_within_reach = not full and (getattr(error, "period", None) or 0) <= _FULL_SCAN
    return f"left out: {cause}{' quickly; try --full' * is_within_reach}"


@click.command(cls=Command)
@full_option
@gives_output("text", "json", "csv")
@takes_band()
def period(band: BandedToeplitz, output: Output, full: bool) -> None:
    """Give the period, and every singular order.

    \b
      bandtoep period 1,0,0,1,1 --field 2
    """
    is_finite = band.field.characteristic > 0
    singular = None if is_finite else band.singular_orders()
    least = band.period() if singular is None else singular.period
    rows = [("band", band_name(band)), ("period", number_text(least))]
    try:
        with only_quick_work(not full):
            singular = band.singular_orders() if singular is None else singular
        rows += [("invertible for", str(~singular)), ("singular for", str(singular))]
        rows += [
            ("density", f"{share(1 - singular.density)} invertible"),
            ("proof", singular.proof),
        ]
    except LimitError as error:
        rows += [("singular for", left_out(error, full))]
    record = {
        "period": least,
        **order_set_record("singular", singular),
        "density": None if singular is None else 1 - singular.density,
        "proof": None if singular is None else singular.proof,
    }
    output.record(record, labelled(rows))


@click.command(cls=Command)
@size_option("-n", help="The order. A matrix in --file gives its own.")
@click.option("--all", "every", is_flag=True, help="Give the determinants of M_1 ... M_n.")
@size_option("--start", help="Give the determinants from this order to n.")
@float_option
@gives_output("text", "json", "csv")
@takes_band(reader=True)
def det(
    band: BandedToeplitz,
    reader: Reader,
    output: Output,
    n: int | None,
    every: bool,
    start: int | None,
    as_floats: bool,
) -> None:
    """Give an exact determinant.

    \b
      bandtoep det 1,1,3,1,1 -n 50
    """
    n = reader.order(n)
    require_roundable(band, as_floats)
    first = start if start is not None else 1 if every else n
    values = band._determinants(first, n)
    if as_floats:
        values = nearest_doubles(objects(values)).tolist()
    if start is None and not every:
        output.record({"n": n, "determinant": values[0]}, value_text(values[0]))
    elif output.format == "text":
        width = len(number_text(n))
        output.lines(
            f"{number_text(m):>{width}}  {value_text(x)}" for m, x in enumerate(values, first)
        )
    else:
        output.table(
            ["n", "determinant"], enumerate(values, first), {"start": first, "determinant": values}
        )


COMMANDS = [sequence, check, period, det]
