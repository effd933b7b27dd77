"""From a command line and its experiment to the overrides of each setting of each table."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dvrp.lab.config.composer import Composer, Config
from dvrp.lab.config.experiments import Experiment, load_experiments
from dvrp.lab.config.keys import CONTINUOUS_ONLY, WHOLE_SWEEP, unknown_key
from dvrp.lab.config.overrides import Choice, Choices, choices_of, combinations, root_of
from dvrp.lab.config.planners import with_planners_defaults
from dvrp.problem import InputError
from dvrp.report.manifest import CONDITIONS, TableSpec

_WAVES = "read.waves"


class Expansion(NamedTuple):
    tables: list[tuple[TableSpec, list[Config]]]
    varied: list[str]
    """The `read.*` keys that differ between settings. With any, the sweep is a what-if."""
    waves: list[int | None]
    """The seeds, if `read.waves` is swept. Each draws more days, on which all settings run."""
    is_solver_open: bool
    """Whether the solver is left to the default."""
    tuned_on: dict[str, frozenset[str]]
    """By the name of a table, the days that its setting was tuned on."""

    @property
    def configs(self) -> list[Config]:
        return [config for _, some in self.tables for config in some]


def expand(
    overrides: Sequence[str],
    composer: Composer,
    *,
    for_planner: bool = False,
    rules: Mapping[str, object] | None = None,
) -> Expansion:
    """`rules` are a benchmark's, which hold unless an override says otherwise."""
    given = composer.parse(overrides)
    for key, values in given.items():
        if root_of(key) in WHOLE_SWEEP and len(values) > 1:
            raise _one_value(key)
    first: Choice = {key: values[0] for key, values in given.items()}
    name = composer.select(first, "experiment")
    plain = Experiment(TableSpec("table", "Sweep"))
    experiments = load_experiments(str(name), composer) if name else [plain]

    swept = [key for key, values in given.items() if len(values) > 1]
    in_files = [
        key for one in experiments for line in one.lines for key in line if key not in given
    ]
    differing = dict.fromkeys([*(key for key in swept if key != _WAVES), *in_files])
    varied = [key for key in differing if root_of(key) == "read"]
    for_planner = for_planner or bool(varied) or any(key in CONDITIONS for key in differing)
    defaults = choices_of(rules)
    tables = [
        (one.table, _configs(one, given, defaults, composer, for_planner)) for one in experiments
    ]
    configs = [config for _, some in tables for config in some]
    for key in sorted(given):
        if all(key in config.ignored for config in configs):
            raise unknown_key(key, (config.values for config in configs))
    for key in WHOLE_SWEEP:  # an interpolation, or a group of the user's, could vary them
        if any(config.values.get(key) != configs[0].values.get(key) for config in configs):
            raise _one_value(key)
    seeds = [config.values["read"].get("waves") for config in configs] if _WAVES in swept else []
    is_open = not (name or for_planner or {"algo", *CONTINUOUS_ONLY} & set(map(root_of, given)))
    waves = [seed for index, seed in enumerate(seeds) if seed not in seeds[:index]]
    tuned_on = {one.table.name: one.tuned_on for one in experiments if one.tuned_on}
    return Expansion(tables, varied, waves, is_open, tuned_on)


def _configs(
    experiment: Experiment, given: Choices, defaults: Choices, composer: Composer, for_planner: bool
) -> list[Config]:
    """The command line wins over the experiment's own overrides."""
    configs = []
    for line in experiment.lines:
        choices = defaults | line | given
        choices = with_planners_defaults(choices) if for_planner else choices
        own = [composer.compose(choice) for choice in combinations(choices)]
        for key in line:
            if root_of(key) in WHOLE_SWEEP:
                raise InputError(f"{experiment.table.name}: {key} belongs on the command line")
            if "algo" not in given and all(key in config.ignored for config in own):
                raise unknown_key(key, (config.values for config in own))
        configs += own
    return configs


def _one_value(key: str) -> InputError:
    return InputError(f"{key} is the same for a whole sweep, so it takes one value")
