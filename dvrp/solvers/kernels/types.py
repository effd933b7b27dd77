"""The arrays that kernels work in."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from dvrp.problem.metric import Floats

Floats32 = NDArray[np.float32]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Nodes = NDArray[np.uint16]
"""Unsigned, so that indexing with a node needs no test for a negative index."""
Index = Any
"""A whole number of whichever width and sign suits the loop; Numba infers which."""

__all__ = ["Flags", "Floats", "Floats32", "Index", "Ints", "Nodes"]
