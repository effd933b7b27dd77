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
Links = NDArray[np.uint32]
Records = Any
"""An array of a `record` type. NumPy's annotations cannot say what fields it has."""
Record = Any
"""One row of `Records`. Its fields are attributes, and writing to them writes to the array."""
Index = Any
"""A whole number of whichever width and sign suits the loop; Numba infers which."""

__all__ = ["Flags", "Floats", "Floats32", "Index", "Ints", "Links", "Nodes", "Record", "Records"]


def record(**fields: Any) -> np.dtype[Any]:
    """The type of an array whose rows have named fields."""
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


def widened(narrow: np.dtype[Any], **fields: Any) -> np.dtype[Any]:
    """A `record` with more fields."""
    return record(**{name: narrow[name] for name in narrow.names or ()}, **fields)
