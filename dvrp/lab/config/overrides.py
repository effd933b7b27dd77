"""Overrides in Hydra's grammar, and the combinations that they sweep."""

import itertools
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any, NamedTuple

from hydra.core.override_parser import types as hydra_types
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.errors import HydraException

from dvrp.lab.config.quoting import quote_texts
from dvrp.problem import InputError

MAX_SETTINGS = 2_000

_NO_SWEEPER = "a sweep makes one table of all its settings; give them as a,b or range(1,5)"
_INSTEAD_OF_HYDRA = {
    "launcher": "use backend=local, dask or slurm, with workers=N",
    "sweeper": f"`dvrp tune` searches ranges, and {_NO_SWEEPER}",
    "mode": "a comma always sweeps",
    "run": "out= names the report's folder",
    "sweep": "out= names the report's folder",
    "searchpath": "use --config-dir",
}


class Override(NamedTuple):
    """One override with a single value. A swept key has several of these."""

    key: str
    text: str | None
    """The value in Hydra's grammar. Only a deletion may have none."""
    prefix: str = ""
    """Hydra's `+`, `++` or `~`."""

    def __str__(self) -> str:
        return self.prefix + self.key + ("" if self.text is None else f"={self.text}")

    @property
    def parsed(self) -> hydra_types.Override:
        return _parse(str(self))

    @property
    def value(self) -> Any:
        return self.parsed.value()


Choice = dict[str, Override]
"""One setting's overrides, by key."""
Choices = dict[str, list[Override]]
"""The overrides by key, with several for a key that is swept."""


def parse_overrides(words: Iterable[str], options_of: Callable[[str], list[str]]) -> Choices:
    """`options_of` lists a group's options, for `glob`."""
    choices: Choices = {}
    for word in words:
        head, equals, raw = word.partition("=")
        key = head.lstrip("+~")
        prefix = head.removesuffix(key)
        if not raw and (equals or prefix != "~"):
            raise InputError(f"{word!r} is not an override; those look like algo=de")
        _refuse_hydras_own(key)
        if key in choices and choices[key][0].prefix == prefix:
            raise InputError(f"{key} is given twice; sweep it as {key}=a,b")
        texts = _texts(f"{head}={quote_texts(key, raw)}", options_of) if raw else [None]
        choices[key] = [Override(key, text, prefix) for text in texts]
    return choices


def combinations(choices: Choices) -> list[Choice]:
    every = itertools.islice(itertools.product(*choices.values()), MAX_SETTINGS + 1)
    combined = [dict(zip(choices, one, strict=True)) for one in every]
    if len(combined) > MAX_SETTINGS:
        raise InputError(f"the overrides give more than {MAX_SETTINGS:,} settings")
    return combined


def override_of(key: str, value: Any) -> Override:
    if isinstance(value, str):
        value = hydra_types.QuotedString(value, hydra_types.Quote.single)
    return Override(key, hydra_types.Transformer.str(value))


def choices_of(values: Mapping[str, Any] | None) -> Choices:
    return {key: [override_of(key, value)] for key, value in (values or {}).items()}


def root_of(word: str) -> str:
    """The first part of a key or an override: `algo` for `+algo.step=2`."""
    return word.lstrip("+~").partition("=")[0].partition(".")[0]


def _texts(word: str, options_of: Callable[[str], list[str]]) -> list[str]:
    override = _parse(word)
    if not override.is_sweep_override():
        return [override.get_value_string()]
    if override.is_interval_sweep():
        raise InputError(f"{word}: an interval is for `dvrp tune`; {_NO_SWEEPER}")
    if isinstance(glob := override.value(), hydra_types.Glob):
        texts = [f"'{name}'" for name in glob.filter(options_of(override.key_or_group))]
    else:
        texts = list(itertools.islice(override.sweep_string_iterator(), MAX_SETTINGS + 1))
    if not texts:
        raise InputError(f"{word!r} gives no value")
    return texts


@cache
def _parse(word: str) -> hydra_types.Override:
    try:
        return OverridesParser.create().parse_override(word)
    except HydraException as error:
        raise InputError(f"cannot read {word!r}: {str(error).splitlines()[0]}") from None


def _refuse_hydras_own(key: str) -> None:
    root, part, *_ = *key.replace("/", ".").split("."), ""
    if root == "hydra":
        instead = _INSTEAD_OF_HYDRA.get(part, "see out=, store=, workers= and backend=")
        raise InputError(f"{key}: Hydra composes the settings here, but runs no jobs; {instead}")
