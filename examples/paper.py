"""Print the paper's results beside measurements of this library. Needs SciPy and Matplotlib."""

import argparse
import math
from collections.abc import Iterator
from pathlib import Path

from experiments import bias, distinguishers, oracles, structure
from experiments.figure import Curves, draw_biases
from experiments.findings import Finding
from experiments.samplers import (
    all_cycluses,
    all_permutations,
    cycle_key,
    cycle_lengths,
    draw,
    random_key,
)


def structure_findings(trials: int) -> Iterator[tuple[str, Finding]]:
    for n in 3, 4, 5:
        claim = f"All {math.factorial(n)} permutations, N = {n} (χ²)"
        yield claim, structure.all_permutations_alike(random_key, n, trials)
    structures = map(cycle_lengths, draw(random_key, 6, trials))
    yield "Ordered cycle structures, N = 6 (χ²)", structure.ordered_structures(structures, 6)
    for name, n in ("10^16", 10**16), ("2^128", 2**128):
        yield f"A point's cycle length, N = {name} (χ²)", structure.own_cycle(random_key, n, trials)
        yield f"Mean number of cycles, N = {name}", structure.cycle_count(random_key, n, trials)
        yield f"Mean longest cycle / N, N = {name}", structure.longest_cycle(random_key, n, trials)
    for limit in 7, 8:
        claim = f"Over {limit} cycles, N = 16 (bound {structure.tail_bound(16, limit):.2f})"
        yield claim, structure.tail(random_key, 16, trials, limit)


def query_findings(trials: int) -> Iterator[tuple[str, Finding]]:
    for claim, sampler, tables in [
        ("O2 is a random cyclus", oracles.o2, all_cycluses(5)),
        ("O3 is a random permutation", oracles.o3, all_permutations(5)),
        ("`cycle` is a random cyclus", cycle_key, all_cycluses(5)),
    ]:
        yield f"{claim}, N = 5 (χ²)", oracles.equivalence(sampler, tables, trials)
    walk = distinguishers.walk(20, 5)
    yield "5 steps, O2 against O3, N = 20", walk.advantage(oracles.o2, oracles.o3, trials)
    for name, test in [
        ("5 steps", walk),
        ("One iterate", distinguishers.one_iterate(60)),
        ("Vishne", distinguishers.vishne(60)),
    ]:
        claim = f"{name}, `cycle` against `random`, N = {test.n}"
        yield claim, test.advantage(cycle_key, random_key, trials)
        claim = f"{name}, `random` against a table, N = {test.n}"
        yield claim, test.against_tables(random_key, trials)


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def print_header(*cells: object) -> None:
    print()
    print_row(*cells)
    print("|---" + "|--:" * (len(cells) - 1) + "|")


def print_curves(title: str, curves: Curves) -> None:
    print_header(title, *curves["RND1"])
    for name, curve in curves.items():
        print_row(name, *(f"{value:.4f}" for value in curve.values()))


def report_biases(trials: int, figure: Path | None) -> None:
    exact, sampled, sizes = {}, {}, [4**i for i in range(1, 8)]
    for name, generator in bias.GENERATORS.items():
        exact[name] = {n: float(bias.exact_bias(generator, n)) for n in range(3, 9)}
        sampled[name] = {n: bias.sampled_bias(generator, n, trials) for n in sizes}
    sampled["ffperm"] = {n: bias.key_bias(random_key, n, trials) for n in sizes}
    sampled["noise"] = {n: bias.noise(n, trials) for n in sizes}
    rnd2 = bias.GENERATORS["RND2"]
    ordered = {n: float(bias.ordered_bias(rnd2, n)) for n in exact["RND2"]}
    print_curves("Exact bias, N =", exact | {"RND2, lengths in order": ordered})
    print_curves("Sampled bias, N =", sampled)
    if figure:
        draw_biases(exact, sampled, figure)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--trials", type=int, default=20_000, help="samples for each row; a bias takes 10x"
    )
    parser.add_argument("--figure", type=Path, help="draw the biases into this SVG file")
    arguments = parser.parse_args()
    trials = arguments.trials
    if trials < 100:
        parser.error("--trials must be at least 100")

    for findings in structure_findings, query_findings:
        print_header("Claim", "Theory", "Measured", "p")
        for claim, found in findings(trials):
            print_row(claim, f"{found.theory:.4g}", f"{found.measured:.4g}", f"{found.p_value:.2f}")

    print_header("Queries, N = 5", "q/N", "Best of all strategies")
    for queries in 1, 2, 3:
        print_row(queries, f"{queries}/5", oracles.best_against_cyclus(5, queries))

    report_biases(10 * trials, arguments.figure)


if __name__ == "__main__":
    main()
