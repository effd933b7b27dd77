"""Which table of a file holds the fleet."""

import re
from functools import partial

from dvrp.formats.fleet.columns import guessed_score, header_score
from dvrp.formats.reading.options import ReadOptions
from dvrp.formats.text.files import decode_companion
from dvrp.formats.text.sheets import Score, Sheet, count_words, read_csv
from dvrp.formats.text.workbook import is_workbook, read_workbook, visible
from dvrp.problem import InputError

MAX_TYPES = 1_000


def fleet_sheet(data: bytes, options: ReadOptions) -> Sheet:
    scores: list[Score] = [partial(header_score, named=options.fleet_column or {}), guessed_score]
    for score in (*scores, count_words):
        if is_workbook(data):
            sheets = visible(read_workbook(data, score, MAX_TYPES))
            named = [name for name in sheets if re.search("(?i)fleet|vehicle|truck|van", name)]
            if len(names := named or list(sheets)) > 1:
                raise InputError(
                    f"the sheets {', '.join(names)} could all hold a fleet; call just one 'fleet'"
                )
            sheet = sheets[names[0]] if names else None
        else:
            sheet = read_csv(decode_companion(data, options.encoding), score, MAX_TYPES)
        if sheet:
            return sheet
    raise InputError("there is no header row with the columns id and capacity")
