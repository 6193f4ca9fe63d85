"""The chart of cost against m and N."""

from pathlib import Path

import matplotlib as mpl
from matplotlib.figure import Figure

OURS, REPEATED = "#0b6bcb", "#c2410c"


def series(times: dict[str, float], prefix: str) -> tuple[list[float], list[float]]:
    points = sorted(
        (10.0 ** int(name.removeprefix(prefix)), time * 1e-9)
        for name, time in times.items()
        if name.startswith(prefix)
    )
    return [x for x, _ in points], [y for _, y in points]


def draw(times: dict[str, float], path: Path) -> None:
    """Applying a cipher m times is computed, as m times one measured FF1 call."""
    figure = Figure(figsize=(8, 3), layout="constrained")
    by_m, by_n = figure.subplots(1, 2)
    steps, seconds = series(times, "single/m=10^")
    repeated = [m * times["ff1/single"] * 1e-9 for m in steps]
    by_m.loglog(steps, repeated, "--", color=REPEATED, label="FF1 applied m times")
    by_m.loglog(steps, seconds, "o-", color=OURS, label="ff_encrypt")
    by_m.set(xlabel="m, at N = 10¹⁶", ylabel="seconds", xticks=steps)
    by_m.legend(frameon=False)
    sizes, seconds = series(times, "single/N=10^")
    by_n.semilogx(sizes, [s * 1e9 for s in seconds], "o-", color=OURS)
    by_n.set(xlabel="N, at m = 1", ylabel="nanoseconds", ylim=(0, 1.5e9 * max(seconds)))
    by_n.set_xticks(sizes)
    for axes in by_m, by_n:
        axes.spines[["top", "right"]].set_visible(False)
        axes.minorticks_off()
    with mpl.rc_context({"svg.hashsalt": "ffperm"}):
        figure.savefig(
            path, metadata={"Date": None, "Creator": None} if path.suffix == ".svg" else None
        )
