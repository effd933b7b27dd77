"""Settings and their outcomes in a planner's words."""

from collections.abc import Collection

from dvrp.report.data.wording import in_words
from dvrp.report.what_if.scenarios import FLEET, MARGIN, METHOD, Scenario

# A column's title, a value within a sentence, and the same for no value.
_FLAGS = {
    METHOD: ("Solver", "{}", ""),
    FLEET: ("Fleet size", "a fleet of {}", "no limit on vehicles"),
    "read.capacity": ("Capacity", "a capacity of {}", "the file's capacity"),
    "read.promise": ("Promise", "a promise of {}", "no promise"),
    "read.loading": ("Loading", "a loading time of {}", "the file's loading time"),
    "read.orders_until": ("Orders until", "orders until {}", "no end to ordering"),
    "read.day": ("Working day", "the working day {}", "the file's working day"),
    "read.speed": ("Speed", "a speed of {}", "the file's speed"),
    "read.depot": ("Depot", "the depot at {}", "the file's depot"),
    "read.fleet": ("Fleet", "the fleet in {}", "the file's fleet"),
    "read.goods": ("Goods", "{} goods", "the file's goods"),
    "read.date": ("Date", "the orders of {}", "any date"),
    MARGIN: ("Margin", "a margin of {}", "no margin"),
    "delays": ("Delays", "driving times that vary by {}", "no delays"),
    "breakdowns": ("Breakdowns", "{} breakdown(s)", "no breakdowns"),
    "decide": ("Decides by", "decisions by {}", ""),
    "answer": ("Answers", "answers given {}", "answers given later"),
    "keep_vehicle": ("Keeps the vehicle", "each order keeping its vehicle", "no vehicle kept"),
    "replan": ("Plans again", "planning again", "the first plan driven"),
}
_SHARES = (MARGIN, "delays")
_DEFAULTS = {"keep_vehicle": "False", "replan": "True", "answer": "later", "breakdowns": "0"}
_DEFAULTS |= dict.fromkeys(_SHARES, "0")
_WORDS = {"True": "yes", "False": "no", "at-once": "at once"}
_DURATIONS = ("read.promise", "read.loading")


def title_of(key: str) -> str:
    if key in _FLAGS:
        return _FLAGS[key][0]
    return _plain(key).capitalize() if key.startswith("read.") else key


def value_of(scenario: Scenario, key: str) -> str:
    value = _value(scenario, key)
    if key in _SHARES:
        return percent(float(value))
    if key in _DEFAULTS:
        return _WORDS.get(value, value)
    if value == "null":
        return "no limit" if key == FLEET else "not set"
    return f"{value} {scenario.units['wait']}".strip() if key in _DURATIONS else value


def conditions(scenario: Scenario, but: Collection[str] = (FLEET,)) -> str:
    """The setting's swept values in words, except for some."""
    keys = [key for key in scenario.choices if key not in but]
    *first, last = [words for key in keys if (words := phrase(scenario, key))] or [""]
    return f"{', '.join(first)} and {last}" if first else last


def label(scenario: Scenario, but: Collection[str] = (FLEET,)) -> str:
    """The same in fewer words, for a plot."""
    return ", ".join(
        f"{title_of(key).lower()} {value_of(scenario, key)}" if key != METHOD else value
        for key, value in scenario.choices.items()
        if key not in but and (value != "null" or key.startswith("read.") or key in _DEFAULTS)
    )


def counted(number: float, noun: str) -> str:
    return f"{number:,.0f} {noun}{'s' * (number != 1)}"


def span(low: int, high: int) -> str:
    return f"{low:,}" if low == high else f"{low:,}–{high:,}"


def amount(value: float, unit: str, digits: int = 0) -> str:
    return f"{value:,.{digits}f} {unit}".strip()


def percent(share: float) -> str:
    return f"{100 * share:.3g}%"


def cost_of(one: Scenario) -> str:
    return f"a cost of {amount(one.cost, one.units['cost'], 1)}{' a day' * (one.days > 1)}"


def titled(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name


def phrase(scenario: Scenario, key: str) -> str:
    unset = ("0", "False") if key in _DEFAULTS else ("null",)
    is_unset, value = _value(scenario, key) in unset, value_of(scenario, key)
    if key in _FLAGS:
        return _FLAGS[key][2] if is_unset else _FLAGS[key][1].format(value)
    if key.startswith("read."):
        return f"no {_plain(key)}" if is_unset else f"{_plain(key)} {value}"
    return "" if is_unset else in_words(f"{key}={value}")


def _value(scenario: Scenario, key: str) -> str:
    value = scenario.choices[key]
    return _DEFAULTS.get(key, value) if value == "null" else value


def _plain(key: str) -> str:
    return key.removeprefix("read.").replace(".", " ").replace("_", " ")
