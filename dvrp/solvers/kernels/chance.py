"""Random numbers in kernels. Single ones come from SplitMix64, and arrays from hashing an index."""

import numpy as np
from numpy.typing import NDArray

from dvrp.solvers.kernels.jit import inline
from dvrp.solvers.kernels.types import Nodes

Stream = NDArray[np.uint64]

_BITS_OF_128 = np.float32(128).view(np.uint32)


def stream_from(rng: np.random.Generator) -> Stream:
    return rng.integers(2**64, size=1, dtype=np.uint64)


@inline
def scramble(bits: np.uint64) -> np.uint64:
    """SplitMix64's finaliser (Steele, Lea and Flood)."""
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inline
def next_key(stream: Stream) -> np.uint32:
    stream[0] += np.uint64(0x9E3779B97F4A7C15)
    return np.uint32(scramble(stream[0]) >> np.uint64(32))


@inline
def uniform(stream: Stream) -> float:
    """Strictly between 0 and 1."""
    return (np.float64(next_key(stream)) + 0.5) * 2.0**-32


@inline
def below(stream: Stream, limit: int) -> int:
    return int((np.int64(next_key(stream)) * limit) >> 32)


@inline
def shuffle(stream: Stream, nodes: Nodes, count: int) -> None:
    for last in range(count - 1, 0, -1):
        other = below(stream, last + 1)
        nodes[last], nodes[other] = nodes[other], nodes[last]


@inline
def uniform_pair(key: np.uint32, index: int) -> tuple[np.float32, np.float32]:
    """Two 16-bit uniforms that depend on the key and the index alone, so loops vectorise.

    The hash is Wellons's lowbias32.
    """
    bits = np.uint32(key + np.uint32(index))
    bits = np.uint32(np.uint32(bits ^ (bits >> np.uint32(16))) * np.uint32(0x7FEB352D))
    bits = np.uint32(np.uint32(bits ^ (bits >> np.uint32(15))) * np.uint32(0x846CA68B))
    high = np.uint32(bits >> np.uint32(16))
    return _fraction(high), _fraction(np.uint32((bits ^ high) & np.uint32(0xFFFF)))


@inline
def _fraction(bits: np.uint32) -> np.float32:
    """`bits / 2**16`, without a slow conversion: from 128 on, floats are 2**-16 apart."""
    return np.float32(np.uint32(bits | _BITS_OF_128).view(np.float32) - np.float32(128))
