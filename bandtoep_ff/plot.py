"""Pictures. Each function returns a matplotlib `Figure`, and none needs a screen."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from . import limits
from .errors import InputError, brief, missing_extra
from .fields.arrays import Array
from .formats.output import PICTURE_EXTENSIONS, atomic_output

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from .survey.summary import CensusSummary

INVERTIBLE, SINGULAR = "#cfe3f2", "#b2182b"
_LONGEST_STRIP = 200
_MOST_RULED_CELLS = 120


def _figure(width: float, height: float) -> "Figure":
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise missing_extra("drawing", "matplotlib", "plot") from None
    return Figure(figsize=(width, height), dpi=130, layout="constrained")


def require_drawable(path: Path, cells: int) -> None:
    """Raise whatever drawing would, before the work that it is to show is done."""
    if path.suffix.lower() not in PICTURE_EXTENSIONS:
        raise InputError(f"{path} must end in one of {', '.join(PICTURE_EXTENSIONS)}")
    limits.require("cells in a picture", cells, limits.PLOTTED_CELLS, "draw fewer")
    _figure(1, 1)


def save(figure: "Figure", path: Path) -> None:
    """Write a figure in the format that the extension names."""
    with atomic_output(path) as stream:
        figure.savefig(stream, format=path.suffix[1:].lower())


def _whole_ticks(axis: Any, label: Any = brief) -> None:
    from matplotlib.ticker import FuncFormatter, MaxNLocator

    axis.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda value, _: label(round(value))))


def _ruled(axes: Any, grid: Array, left: int) -> None:
    if max(grid.shape) <= _MOST_RULED_CELLS:
        axes.vlines(np.arange(grid.shape[1]) + left - 0.5, -0.5, len(grid) - 0.5, "white", lw=0.7)
        axes.hlines(
            np.arange(len(grid)) - 0.5, left - 0.5, left + grid.shape[1] - 0.5, "white", lw=0.7
        )


def sequence_figure(
    values: Array, start: int = 1, fold: int | None = None, title: str = ""
) -> "Figure":
    """An invertibility or nullity sequence as a strip, or in rows of `fold` orders.

    Folded at the period, each column is one residue. A long strip is folded to fit.
    """
    from matplotlib.colors import LinearSegmentedColormap, ListedColormap
    from matplotlib.patches import Patch

    if len(values) == 0:
        raise InputError("there are no orders to draw")
    if fold is None and len(values) > _LONGEST_STRIP:
        fold = 100 * int(np.sqrt(len(values) / 5000) + 1)
    width, skipped = (fold, start % fold) if fold else (len(values), 0)
    limits.require("cells in a row of a picture", width, limits.PLOTTED_CELLS, "fold it shorter")
    depths = (~values if values.dtype == bool else values).astype(float)
    grid = np.pad(depths, (skipped, -(skipped + len(values)) % width), constant_values=np.nan)
    grid, base = grid.reshape(-1, width), start - skipped
    figure = _figure(8, 1.5 + min(5, max(0.4, min(7.2 / width, 0.3) * len(grid))))
    axes, deepest = figure.subplots(), int(min(max(depths.max(), 1), 255))
    shades = LinearSegmentedColormap.from_list(
        "", [SINGULAR, "black"] if deepest < 2 else ["#f4a582", SINGULAR, "#30000a"]
    )
    colours = ListedColormap([INVERTIBLE, *shades(np.linspace(0, 1, deepest))])
    left = start if not fold and start < 10**9 else 0
    extent = (left - 0.5, left + width - 0.5, len(grid) - 0.5, -0.5)
    image = axes.imshow(grid, colours, vmin=-0.5, vmax=deepest + 0.5, aspect="auto", extent=extent)
    image.set(
        interpolation="nearest" if max(grid.shape) < 600 else "antialiased",
        interpolation_stage="rgba",
    )
    _ruled(axes, grid, left)
    _whole_ticks(axes.xaxis)
    if fold:
        offset = base if base < 10**9 else 0
        _whole_ticks(axes.yaxis, lambda row: offset + row * width)
        axes.set(
            xlabel=f"n mod {fold}",
            ylabel="n at the row's start" + ("" if offset == base else f"\n− {brief(base)}"),
        )
    else:
        axes.set(xlabel="n" if left == start else f"n − {brief(start)}", yticks=[])
    if values.dtype == bool:
        keys = [
            Patch(color=INVERTIBLE, label="invertible"),
            Patch(color=SINGULAR, label="singular"),
        ]
        figure.legend(handles=keys, loc="outside lower right", ncols=2, frameon=False)
    else:
        _whole_ticks(figure.colorbar(image, label="nullity").ax.yaxis)
    axes.set_title(title, loc="left", parse_math=False)
    return figure


def evolution_figure(
    rows: Array, states: int = 2, backwards: bool = False, title: str = ""
) -> "Figure":
    """A space-time diagram from `LinearRule.evolve`, with the first row on top."""
    from matplotlib import colormaps
    from matplotlib.colors import ListedColormap

    height, width = rows.shape
    figure = _figure(8, 1.1 + min(7, max(1, 7.2 * height / width)))
    axes, shown = figure.subplots(), min(states, 256)
    colours = ListedColormap(["white", *colormaps["viridis"](np.linspace(0, 0.9, shown - 1))])
    levels = (
        rows.astype(int) if states == shown else np.ceil((rows * 255 / (states - 1)).astype(float))
    )
    image = axes.imshow(levels, colours, vmin=-0.5, vmax=shown - 0.5)
    image.set(
        interpolation="nearest" if max(rows.shape) < 600 else "antialiased",
        interpolation_stage="rgba",
    )
    axes.set(xlabel="cell", ylabel="step", aspect="equal" if 0.1 < height / width < 3 else "auto")
    _whole_ticks(axes.xaxis)
    _whole_ticks(axes.yaxis, lambda row: -row if backwards else row)
    if 2 < states == shown:
        _whole_ticks(figure.colorbar(image, label="state", shrink=0.7).ax.yaxis)
    axes.set_title(title, loc="left", parse_math=False)
    return figure


def census_figure(summary: "CensusSummary", title: str = "") -> "Figure":
    """How a census's periods are spread and, if it has them, its densities."""
    has_densities = any(summary.densities)
    figure = _figure(5 + 4 * has_densities, 3.6)
    panels = figure.subplots(1, 1 + has_densities, squeeze=False)[0]
    edges = 2.0 ** np.arange(max(summary.periods, default=1).bit_length() + 1)
    panels[0].hist(list(summary.periods), edges, weights=list(summary.periods.values()), ec="white")
    panels[0].set_xscale("log", base=2)
    panels[0].set(xlabel="least period", ylabel="rules")
    if has_densities:
        bins = len(summary.densities)
        panels[1].bar(
            np.arange(bins) / bins, summary.densities, 1 / bins, align="edge", ec="white", lw=0.3
        )
        panels[1].set(xlabel="share of reversible sizes", yscale="log", ylim=(0.5, None))
    for panel in panels:
        panel.spines[["top", "right"]].set_visible(False)
    figure.suptitle(title, parse_math=False)
    return figure
