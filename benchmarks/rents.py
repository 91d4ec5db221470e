"""How much more could the worst off gain, on random flats? Linear programs try every choice of rooms."""

import statistics
from itertools import permutations

import numpy as np

import fairspec
from tests.oracles.leximin import maximin_dues

FLATS, RENT = 100, 2400


def best_least_gain(values: list[list[int]]) -> float:
    """Among envy-free rents, and among those with none below 0 if there are such."""
    for may_be_negative in (False, True):
        gains = [
            min(row[room] - due for row, room, due in zip(values, rooms, dues, strict=True))
            for rooms in permutations(range(len(values)))
            if (dues := maximin_dues(values, rooms, RENT, may_be_negative))
        ]
        if gains:
            return float(max(gains))
    raise AssertionError("some rents are always envy-free")


def main() -> None:
    misses: dict[str, list[float]] = {"--rent": [], "--rent, before rounding": [], "--payments needed": []}
    for seed in range(FLATS):
        noise, m = np.random.default_rng(seed), 3 + seed % 3
        sizes = noise.dirichlet([6] * m)
        values = [noise.multinomial(RENT, noise.dirichlet(40 * sizes)).tolist() for _ in range(m)]
        best, flat = best_least_gain(values), fairspec.solve(values, rent=RENT)
        needed = fairspec.solve(values, "envy-free", goods=True, max_jobs=1)
        assert flat.dues and sum(flat.dues) == RENT
        gains = [
            min(value - due for value, due in zip(flat.loads, flat.dues, strict=True)),
            *(
                min(map(sum, zip(each.loads, each.payments, strict=True))) - RENT / m
                for each in (flat, needed)
            ),
        ]
        for found, gain in zip(misses.values(), gains, strict=True):
            found.append(best - float(gain))
    for name, found in misses.items():
        short, mean = sum(miss >= 0.01 for miss in found), statistics.mean(found)
        print(f"{name}: a cent or more on {short} flats, mean {mean:.2g}, worst {max(found):.3g}")


if __name__ == "__main__":
    main()
