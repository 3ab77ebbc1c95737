"""The commands `solve` and `verify`."""

from pathlib import Path
from typing import Any

import click
import numpy as np

from ..errors import InputError, SingularMatrixError
from ..fields.arrays import Array, as_vector, mapped
from ..fields.finite import FiniteField
from ..formats.output import Small, atomic_output, value_text
from ..toeplitz import BandedToeplitz
from ..verify.determinant import verify_determinant
from ..verify.floats import nearest_doubles
from ..verify.invertibility import verify_invertibility
from ..verify.solution import SolutionReport, verify_inverse, verify_solution
from .display import NO_SOLUTION, UNDECIDED, Output, note, short_list
from .options import (
    Command,
    file_option,
    float_option,
    gives_output,
    require_roundable,
    size_option,
    takes_band,
)
from .reading import Reader

_rhs_option = file_option("--rhs", help="The right-hand side b: a vector, or a matrix of columns.")


@click.command(cls=Command)
@_rhs_option
@float_option
@gives_output("text", "json", "csv", "npy")
@takes_band(reader=True)
def solve(
    band: BandedToeplitz, reader: Reader, output: Output, rhs: Path | None, as_floats: bool
) -> None:
    """Solve M x = b exactly.

    \b
      bandtoep solve 1,3,3 --rhs b.csv
    """
    is_finite = isinstance(band.field, FiniteField)
    if rhs is None:
        raise InputError("give the right-hand side with --rhs FILE")
    require_roundable(band, as_floats)
    if output.format == "npy" and not (as_floats or getattr(band.field, "dtype", None) is np.int64):
        raise InputError(
            "a .npy file cannot hold these numbers exactly; use .csv, or round with --float"
        )
    b = reader.columns(rhs)
    if not is_finite:
        note(reader.manner)
    try:
        x = band._solution(b)
    except SingularMatrixError as error:
        vector = short_list(error.null_vector.tolist())
        raise SingularMatrixError(
            f"M_{len(b)} is singular over {band.field}: it maps {vector} to zero"
        ) from None
    x = x if is_finite else mapped(band.field.plain, x)
    _write_solution(output, nearest_doubles(x) if as_floats else x)


def _write_solution(output: Output, x: Array) -> None:
    rows = x.reshape(len(x), -1).tolist()
    if output.format == "npy":
        with atomic_output(output.path) as stream:
            np.save(stream, x, allow_pickle=False)
    elif output.format == "text":
        output.lines(" ".join(map(value_text, row)) for row in rows)
    else:
        names = ["x"] if x.ndim == 1 else [f"x{i + 1}" for i in range(x.shape[1])]
        output.table(names, rows, {"solution": x.tolist()})


@click.command(cls=Command)
@_rhs_option
@file_option("--solution", help="Check this x against --rhs.")
@file_option("--inverse", help="Check this inverse.")
@click.option(
    "--determinant",
    "--det",
    metavar="VALUE",
    help="Check this determinant of order -n, or slogdet's pair SIGN,LOG.",
)
@size_option("-n", help="The determinant's order. A matrix in --file gives its own.")
@file_option("--invertibility", help="Check a claim of 1 or 0 for each order.")
@size_option("--start", default="1", help="The order of the first claim. The default is 1.")
@click.option(
    "--rtol",
    metavar="NUMBER",
    help="The largest relative error that passes. The default is the square root "
    "of the format's epsilon.",
)
@click.option("--float32", is_flag=True, help="The program worked in single precision.")
@gives_output("text", "json", "csv")
@takes_band(doubles=True, reader=True)
def verify(
    band: BandedToeplitz,
    reader: Reader,
    output: Output,
    rhs: Path | None,
    solution: Path | None,
    inverse: Path | None,
    determinant: str | None,
    n: int | None,
    invertibility: Path | None,
    start: int,
    rtol: str | None,
) -> None:
    """Check a floating-point result against the exact one.

    \b
      bandtoep verify 1,3,3 --rhs b.csv --solution x.npy
      bandtoep verify 1,3,3 --determinant 1.5e-14 -n 5
    """
    if [solution, inverse, determinant, invertibility].count(None) != 3:
        raise InputError("give one of --solution, --inverse, --determinant and --invertibility")
    if (rhs is None) != (solution is None) or (n is not None and determinant is None):
        raise InputError("--solution goes with --rhs, and -n with --determinant")
    report: Any
    if rhs is not None and solution is not None:
        report = verify_solution(band, reader.columns(rhs), reader.file(solution), rtol=rtol)
    elif inverse is not None:
        values = reader.columns(inverse)
        report = verify_inverse(
            band, values[:, None] if values.shape == (1,) else values, rtol=rtol
        )
    elif determinant is not None:
        values = as_vector(reader.text(determinant, "--determinant"), "--determinant")
        claim = values[0] if len(values) == 1 else values
        report = verify_determinant(band, reader.order(n), claim, rtol=rtol)
    elif invertibility is not None:
        report = verify_invertibility(band, reader.file(invertibility, digits=True), start=start)
    if not isinstance(band.field, FiniteField):
        note(reader.manner)
    output.record(_record(report), str(report))
    if not report.ok:
        raise click.exceptions.Exit(NO_SOLUTION)
    if isinstance(report, SolutionReport) and not report.accuracy_proved:
        raise click.exceptions.Exit(UNDECIDED)


def _record(report: Any) -> dict[str, Any]:
    record = {"ok": report.ok, **vars(report)}
    if orders := record.pop("orders", None):
        record |= {"start": orders.start, "n": orders.stop - 1}
    if isinstance(report, SolutionReport):
        digits = report.correct_digits
        record["accuracy_proved"] = report.accuracy_proved
        record["correct_digits"] = Small(digits) if isinstance(digits, int) else digits
    return record


COMMANDS = [solve, verify]
