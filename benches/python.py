#!/usr/bin/env python3
"""Times the Python package beside galois and SymPy, with the conversions counted. It needs all three installed.

Each time is the least of several runs, after one that lets galois compile. Set RAYON_NUM_THREADS=1 and
OPENBLAS_NUM_THREADS=1 for one thread on each side. The status is 1 if some figure misses its target.
"""

import math
import sys
import timeit
from collections.abc import Callable
from typing import Any

import frattini as fr
import galois
import numpy as np
from sympy.combinatorics import Permutation, PermutationGroup, named_groups

LEAST_RATIO = 10
MOST_CROSSING = 10e-3
MOST_CALL = 1e-6

# A job is run until it has taken so many seconds, and at least twice.
PATIENCE = 0.3


def least_time(job: Callable[[], object]) -> float:
    times: list[float] = []
    while len(times) < 2 or sum(times) < PATIENCE:
        times.append(timeit.timeit(job, number=1))
    return min(times)


def compare(label: str, ours: Callable[[], Any], theirs: Callable[[], Any]) -> float:
    assert np.array_equal(ours(), theirs()), label
    our_time, their_time = least_time(ours), least_time(theirs)
    print(f"{label:44}{our_time * 1e3:10.2f} ms{their_time * 1e3:10.1f} ms{their_time / our_time:10.1f}", flush=True)
    return their_time / our_time


def ranks(q: int, n: int) -> float:
    x = galois.GF(q).Random((n, n), seed=1)
    return compare(f"rank, {n} x {n} over GF({q})", lambda: fr.Matrix(x).rank(), lambda: np.linalg.matrix_rank(x))


def products(q: int, n: int) -> float:
    x, y = (galois.GF(q).Random((n, n), seed=seed) for seed in (1, 2))
    label = f"product, {n} x {n} over GF({q})"
    return compare(label, lambda: (fr.Matrix(x) @ fr.Matrix(y)).to_galois(), lambda: x @ y)


def orders(name: str, generators: list[Any]) -> float:
    # A group of either package remembers its order, so each run makes a new one.
    return compare(
        f"order of {name}", lambda: fr.Group(generators).order(), lambda: PermutationGroup(generators).order()
    )


def on_lines(name: str, d: int, q: int) -> float:
    action = fr.Group.classical(name, d, q).orbit([1] + [0] * (d - 1), projective=True).permutations()
    return orders(f"P{name}({d}, {q}) on {len(action.identity)} points", [g.to_sympy() for g in action.generators])


def crossings(q: int) -> float:
    field, x = fr.Field(q), np.random.default_rng(1).integers(q, size=(1000, 1000))
    matrix = fr.Matrix(field, x)
    inward, outward = least_time(lambda: fr.Matrix(field, x)), least_time(matrix.to_numpy)
    print(f"{f'a million entries of int64 over GF({q})':52}{inward * 1e3:8.2f} ms in{outward * 1e3:8.2f} ms out")
    return max(inward, outward)


def calls() -> float:
    """The operands are so small that the whole time of a call, Rust's part included, bounds what Python adds."""
    field = fr.Field(7)
    names = {"F": field, "a": field(3), "A": fr.Matrix(field, [[1, 2], [3, 4]])}
    names |= {"f": fr.Polynomial(field, [1, 2, 1]), "g": fr.Permutation([1, 2, 0])}
    statements = ["F(3)", "a * a", "a + 1", "A @ A", "A + A", "A.rank()", "A.inverse()", "A[0, 1]", "A == A", "hash(A)"]
    statements += ["f * f", "f + f", "f(a)", "g * g", "g.inverse()", "g(1)", "g.order()"]
    times = [min(timeit.repeat(statement, number=2000, repeat=25, globals=names)) / 2000 for statement in statements]
    for statement, time in zip(statements, times, strict=True):
        print(f"{statement:44}{time * 1e9:10.0f} ns")
    return max(times)


def main() -> int:
    print(f"{'':44}{'frattini':>13}{'the peer':>13}{'ratio':>10}")
    sizes = [(2, 1500), (3, 500), (251, 500), (256, 500), (65521, 500)]
    wreath = [Permutation(0, 1, size=64), Permutation([*range(1, 8), 0], size=64)]
    wreath.append(Permutation([(i + 8) % 64 for i in range(64)]))
    ratios = {
        "ranks, to galois": [ranks(q, n) for q, n in sizes],
        "products, to galois": [products(q, n) for q, n in sizes],
        "orders, to SymPy": [
            orders("Sym(30)", list(named_groups.SymmetricGroup(30).generators)),
            orders("Sym(8) wr C8", wreath),
            on_lines("SL", 5, 3),
            on_lines("Sp", 8, 2),
        ],
    }
    crossing = max(crossings(q) for q in (2, 3, 9, 251, 256, 65521, 2**16, 2**61 - 1))
    call = calls()
    print()
    for label, found in ratios.items():
        print(
            f"{label}: {math.prod(found) ** (1 / len(found)):.1f} in the geometric mean, and at least {min(found):.1f}"
        )
    print(f"a million entries cross in at most {crossing * 1e3:.1f} ms, and a call takes at most {call * 1e9:.0f} ns")
    return int(min(map(min, ratios.values())) < LEAST_RATIO or crossing > MOST_CROSSING or call > MOST_CALL)


if __name__ == "__main__":
    sys.exit(main())
