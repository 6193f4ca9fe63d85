"""The paper's results (docs/theory.md). Each check must also reject a sampler that is wrong."""

import math
import subprocess
import sys
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest

import ffperm

sys.path.insert(0, str(Path(__file__).parents[2] / "examples"))

import paper
from experiments import bias, distinguishers, oracles, structure
from experiments.findings import fit, law_of
from experiments.samplers import (
    Table,
    all_cycluses,
    all_permutations,
    cycle_key,
    cycle_lengths,
    draw,
    random_key,
)

RND1, RND2, RND3, RND3_UNCUT = bias.GENERATORS.values()


def assert_tells_apart(right, wrong):
    assert right.p_value > 1e-3, right
    assert wrong.p_value < 1e-6, wrong


def greedy_lengths(n, rng):
    """The CCL, but each draw is the larger of two."""
    lengths = []
    while n:
        lengths.append(1 + max(rng.randrange(n), rng.randrange(n)))
        n -= lengths[-1]
    return tuple(lengths)


def greedy_key(n, rng):
    return ffperm.Key(rng.randbytes(32), n, shape=[(a, 1) for a in greedy_lengths(n, rng)])


def rotation(n, rng):
    """Each single answer is uniform, but the answers depend on one another."""
    shift = rng.randrange(n)
    return Table([(x + shift) % n for x in range(n)])


@pytest.mark.parametrize("n", [3, 4, 5])
def test_all_permutations_are_equally_likely(n):
    assert_tells_apart(
        *(structure.all_permutations_alike(keys, n, 4000) for keys in (random_key, greedy_key))
    )


@pytest.mark.parametrize("n", [2, 3, 4, 5])
@pytest.mark.parametrize("varied", ["seed", "epoch"])
def test_all_shuffles_are_equally_likely(n, varied):
    trials = 200 + 10 * math.factorial(n)
    shuffles = (ffperm.shuffled(n, **{"seed": 0, varied: i}) for i in range(trials))
    always_from_zero = (key.orbit(0, n).tolist() for key in draw(cycle_key, n, 200))
    assert_tells_apart(structure.all_orders(shuffles, n), structure.all_orders(always_from_zero, n))


@pytest.mark.parametrize("n", [4, 6])
def test_ordered_structures_are_those_of_explicit_permutations(n):
    keyed = map(cycle_lengths, draw(random_key, n, 8000))
    narrow_counter = (tuple(filter(None, row)) for row in bias.sample(RND2, n, 8000).tolist())
    assert_tells_apart(*(structure.ordered_structures(each, n) for each in (keyed, narrow_counter)))


@pytest.mark.parametrize(
    "check", [structure.own_cycle, structure.cycle_count, structure.longest_cycle]
)
@pytest.mark.parametrize("n", [10**16, 2**80])
def test_cycles_of_a_large_domain(check, n):
    assert_tells_apart(check(random_key, n, 3000), check(greedy_key, n, 1000))


def test_cycle_count_beyond_128_bits():
    assert_tells_apart(
        *(structure.cycle_count(keys, 2**130, 60) for keys in (random_key, greedy_key))
    )


def test_tail_of_the_number_of_cycles():
    found = structure.tail(random_key, 16, 6000, 6)
    assert_tells_apart(found, structure.tail(greedy_key, 16, 6000, 6))
    assert structure.tail(random_key, 16, 6000, 7).measured < structure.tail_bound(16, 7) < 1


@pytest.mark.parametrize(
    ("right", "wrong", "tables"),
    [
        (oracles.o2, oracles.o3, all_cycluses),
        (oracles.o3, oracles.o2, all_permutations),
        (cycle_key, random_key, all_cycluses),
        (random_key, rotation, all_permutations),
    ],
)
def test_oracles_are_equivalent(right, wrong, tables):
    assert_tells_apart(*(oracles.equivalence(each, tables(5), 1500) for each in (right, wrong)))


@pytest.mark.parametrize(("n", "queries"), [(3, 2), (4, 1), (4, 2), (4, 3), (5, 2), (6, 2)])
def test_no_strategy_beats_q_over_n(n, queries):
    assert oracles.best_against_cyclus(n, queries) == Fraction(queries, n)


def test_the_search_finds_a_better_strategy_where_there_is_one():
    steps = [Table([(x + shift) % 5 for x in range(5)]) for shift in range(1, 5)]  # all cycluses
    assert oracles.best_advantage(steps, all_permutations(5), 2) == Fraction(4, 5)


def test_walking_gains_q_over_n_between_the_lazy_oracles():
    walk = distinguishers.walk(20, 5)
    assert_tells_apart(*(walk.advantage(oracles.o2, each, 2000) for each in (oracles.o3, rotation)))


@pytest.mark.parametrize(
    ("test", "wrong"),
    [
        (distinguishers.walk(12, 4), greedy_key),
        (distinguishers.one_iterate(12), rotation),
        (distinguishers.vishne(12), rotation),
    ],
    ids=["walk", "one iterate", "Vishne"],
)
def test_distinguishers_catch_a_cycle_but_not_a_random_key(test, wrong):
    assert_tells_apart(*(test.advantage(cycle_key, each, 1200) for each in (random_key, wrong)))
    assert_tells_apart(*(test.against_tables(each, 1200) for each in (random_key, wrong)))
    assert test.advantage(random_key, random_key, 50).p_value == 0


def test_one_iterate_is_all_but_certain_on_a_large_domain():
    for test in distinguishers.one_iterate(10**6), distinguishers.vishne(10**6):
        assert test.advantage(cycle_key, random_key, 200).measured == 1


def test_the_reference_laws_are_those_of_explicit_permutations():
    structures = [table.ordered_cycle_structure() for table in all_permutations(6)]
    assert bias.true_law(6) == law_of(structures)
    for most in range(7):
        share = sum(max(lengths) <= most for lengths in structures) / 720
        assert bias.longest_at_most(6, most) == pytest.approx(share)


@pytest.mark.parametrize(("generator", "other"), [(RND1, RND2), (RND2, RND1), (RND3, RND2)])
def test_sampling_a_generator_agrees_with_enumerating_it(generator, other):
    rows = [tuple(filter(None, row)) for row in bias.sample(generator, 5, 5000).tolist()]
    assert_tells_apart(*(fit(rows, bias.exact_law(each, 5)) for each in (generator, other)))


@pytest.mark.parametrize("n", [4, 6, 8])
def test_bias_of_the_papers_generators_at_small_sizes(n):
    assert 0 < bias.exact_bias(RND1, n) < 0.01
    assert 0.04 < bias.exact_bias(RND2, n) < 0.075 < bias.ordered_bias(RND2, n) < 0.105


def test_the_wide_counter_removes_that_bias():
    trials = 20_000
    assert bias.key_bias(random_key, 4, trials) < bias.noise(4, trials)
    assert bias.sampled_bias(RND2, 4, trials) > 2 * bias.noise(4, trials)


@pytest.mark.parametrize("n", [256, 16384])
def test_only_rnd3_stays_biased_as_n_grows(n):
    trials = 40_000
    small, large = (
        [bias.sampled_bias(generator, n, trials) for generator in pair]
        for pair in ((RND1, RND2), (RND3, RND3_UNCUT))
    )
    assert max(small) < bias.noise(n, trials) < min(large) / 2


def test_the_script_prints_its_tables_and_draws(tmp_path):
    figure = tmp_path / "bias.svg"
    command = [sys.executable, paper.__file__, "--trials", "100", "--figure", figure]
    output = subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout
    page = (Path(paper.__file__).parents[1] / "docs" / "theory.md").read_text(encoding="utf-8")
    exact = output[output.index("| Exact bias") : output.index("| Sampled bias")]
    assert exact in page
    assert all(line.split("|")[1] in page for line in output.splitlines() if line)
    assert {*bias.GENERATORS, "ffperm"} <= set(ElementTree.parse(figure).getroot().itertext())
