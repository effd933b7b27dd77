import numpy as np
import pytest

from dvrp.solvers.kernels.jit import kernel
from dvrp.solvers.kernels.lanes import (
    LANES,
    aligned_zeros,
    bits_of,
    count_true,
    load,
    minimum,
    store,
    where,
)


@kernel
def everything(floats, signed, bits):
    one, other = load(floats, 1), load(floats, LANES)
    store(floats, 0, where(one > floats[0], minimum(one, other), one * other - floats[2] + one))
    store(bits, 1, minimum(bits_of(other) & bits[0] | bits[1], load(bits, 3)))
    return count_true(load(signed, 2) < signed[0])


@pytest.mark.parametrize("seed", range(3))
def test_vector_instructions_agree_with_numpy(seed):
    rng, size = np.random.default_rng(seed), 2 * LANES
    compiled = [
        rng.standard_normal(size, np.float32),
        rng.integers(-9, 9, size),
        rng.integers(2**32, size=size, dtype=np.uint32),
    ]
    plain = [array.copy() for array in compiled]
    assert everything(*compiled) == everything.py_func(*plain)
    assert [array.tolist() for array in compiled] == [array.tolist() for array in plain]


def test_an_aligned_array_begins_on_a_cache_line():
    arrays = [aligned_zeros(rows, LANES, np.uint32) for rows in range(1, 9)]
    assert {array.ctypes.data % 64 for array in arrays} == {0}
    assert [array.shape for array in arrays] == [(rows, LANES) for rows in range(1, 9)]
