"""Drawing the biases."""

from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

import matplotlib as mpl
from matplotlib.figure import Figure

Curves: TypeAlias = Mapping[str, Mapping[int, float]]

_STYLES = {
    "RND1": "C0s-",
    "RND2": "C1^-",
    "RND3": "C3v-",
    "RND3, uncut": "C4x--",
    "ffperm": "ko-",
}
# Text stays text, and the file is the same on every run.
_SVG = {"svg.fonttype": "none", "svg.hashsalt": "ffperm", "font.size": 9, "lines.markersize": 4}


def draw_biases(exact: Curves, sampled: Curves, path: Path) -> None:
    with mpl.rc_context(_SVG):
        figure = Figure(figsize=(8.4, 3.2), layout="constrained")
        left, right = figure.subplots(1, 2)
        for axes, curves in (left, exact), (right, sampled):
            for name, curve in curves.items():
                if name == "noise":
                    axes.fill_between(*zip(*curve.items(), strict=True), color="0.9", label=name)
                else:
                    axes.plot(*zip(*curve.items(), strict=True), _STYLES[name], label=name)
        left.set(title="Whole permutation, exact", xlabel="N", ylabel="total variation distance")
        right.set(title="Longest cycle, sampled", xlabel="N", xscale="log", yscale="log")
        right.minorticks_off()
        right.set_xticks([4, 64, 1024, 16384], ["4", "64", "1,024", "16,384"])
        right.set_yticks([0.001, 0.01, 0.1], ["0.001", "0.01", "0.1"])
        figure.legend(*right.get_legend_handles_labels(), loc="outside right center", frameon=False)
        figure.savefig(path, format="svg", metadata={"Date": None, "Creator": None})
