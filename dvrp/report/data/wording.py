"""Overrides in plain words, for titles that people read. CSV files keep them as typed."""

_WHOLE = {
    "commitment=1": "all leave at once",
    "algo.lookahead=False": "no look-ahead",
    "keep_vehicle=True": "keeping the vehicle",
    "keep_vehicle=False": "reassigning",
    "replan=False": "the first plan",
}
_BY_KEY = {
    "cutoff": "cut-off {}",
    "commitment": "T_AC {}",
    "budget.scale": "{}× budget",
    "budget.seconds": "{} s",
    "slices": "{} slices",
    "algo.fleet_balance": "balance {}",
    "decide": "by {}",
}


def in_words(override: str) -> str:
    key, _, value = override.partition("=")
    if override in _WHOLE:
        return _WHOLE[override]
    if value == "False":
        return f"no {key.rpartition('.')[2].replace('_', ' ')}"
    return _BY_KEY[key].format(value) if key in _BY_KEY else override
