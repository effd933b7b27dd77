"""VRPLIB's explicit matrices, in each of the layouts that TSPLIB defines."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from dvrp.formats.instances.keywords import MATRIX, Document, Row, mark_of, numbers_of
from dvrp.formats.text.files import blaming
from dvrp.problem import InputError
from dvrp.problem.metric import Floats
from dvrp.problem.travel import MAX_MATRIX

# Each layout's triangle and its first diagonal. By columns, it reads as the other one by rows.
_TRIANGLES = {
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_COL": (np.triu_indices, 1),
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_COL": (np.tril_indices, -1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
}


def read_weights(document: Document, ids: Sequence[str]) -> Floats:
    """The square table between the nodes. Its numbers may be wrapped over lines in any way."""
    if MATRIX not in document.sections:
        raise document.error("EDGE_WEIGHT_TYPE", f"the distances are EXPLICIT, with no {MATRIX}")
    if (size := len(ids)) > MAX_MATRIX:
        raise document.error(MATRIX, f"a matrix of {size:,} places; the limit is {MAX_MATRIX:,}")
    layout = document.text("EDGE_WEIGHT_FORMAT").upper() or "FULL_MATRIX"
    if layout in _TRIANGLES:
        indices, diagonal = _TRIANGLES[layout]
        origins, targets = indices(size, diagonal)
    elif layout == "FULL_MATRIX":
        origins, targets = np.indices((size, size)).reshape(2, -1)
    else:
        known = ", ".join(["FULL_MATRIX", *_TRIANGLES])
        raise document.error("EDGE_WEIGHT_FORMAT", f"{layout} is not one of {known}")

    rows = document.sections[MATRIX]
    values = _values(rows)
    if len(values) != len(origins):
        wanted = f"{layout} for {size} nodes has {len(origins):,} numbers"
        raise document.error(MATRIX, f"{wanted}, but {MATRIX} has {len(values):,}")
    for at in np.flatnonzero((values < 0) & (origins != targets))[:1]:
        ends = np.cumsum([len(row.cells[0].split()) for row in rows])
        raise InputError(
            f"line {rows[np.searchsorted(ends, at, side='right')].line}: the distance from "
            f"{ids[origins[at]]} to {ids[targets[at]]} must be 0 or more, not {values[at]:g}"
        )
    if layout == "FULL_MATRIX":
        return values.reshape(size, size)
    table = np.zeros((size, size))
    table[origins, targets] = table[targets, origins] = values
    return table


def _values(rows: list[Row]) -> Floats:
    """At NumPy's speed if it can read them all; otherwise one by one, to blame the line."""
    texts = [row.cells[0] for row in rows]
    if not (joined := " ".join(texts)):
        return np.zeros(0)
    is_whole = joined.isascii() and not joined.encode().translate(None, b"0123456789 \t")
    with suppress(ValueError):  # whole numbers are read four times as fast
        values = np.loadtxt([joined], np.int64 if is_whole else float, comments=None, ndmin=1)
        if np.isfinite(values).all():
            return values.astype(float)
    decimal, parts = mark_of(cell for text in texts for cell in text.split()), []
    for row, text in zip(rows, texts, strict=True):
        with blaming(f"line {row.line}"):
            parts.append(np.array(numbers_of(text.split(), "a distance", decimal)))
    return np.concatenate(parts)
