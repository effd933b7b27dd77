"""One way to run a day, as plain data that a worker can build a solver from."""

import hashlib
import json
import time
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

from hydra.utils import get_object, instantiate

from dvrp.dispatch import Budget, Result, require_able, simulate, warm_up
from dvrp.dispatch.model.settings import AT_ONCE, Rules, default_commitment
from dvrp.dispatch.simulator import TINY_DAY, warm_up_answers, warm_up_for
from dvrp.lab.config.composer import Config
from dvrp.lab.runs.fingerprint import fingerprint
from dvrp.lab.runs.live import live_of
from dvrp.problem import InputError, Instance
from dvrp.problem.errors import require_number

_CONTDVRP = "dvrp.solvers.ContDVRP"
_ALWAYS_RUN = ("dvrp.dispatch", "dvrp.dispatch.measures", "dvrp.lab.runs.outcome")


@dataclass(frozen=True)
class Setting:
    """Holds only what affects a run: an encoding that the solver does not use is not here."""

    solver: dict[str, Any]
    """For Hydra's `instantiate`."""
    cutoff: float | None
    slices: int
    commitment: float | None
    """This and the cut-off are None where instances differ in their own."""
    scale: float
    seconds: float | None
    live: dict[str, Any] = field(default_factory=dict)
    """The further keywords of `simulate()`."""

    @cached_property
    def key(self) -> str:
        plain = json.loads(json.dumps(asdict(self)), parse_int=float)  # 1 and 1.0 hash alike
        plain |= plain.pop("live")  # a setting with none keeps the key that it was stored under
        return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()[:12]

    def build(self) -> Any:
        return _instantiate(self.solver)

    def code(self) -> str:
        """The fingerprint of everything that a run executes."""
        modules = set(_ALWAYS_RUN)
        for target in _targets(self.solver):
            modules.add(get_object(target).__module__)
            if not target.startswith("dvrp."):
                modules.add(target.rpartition(".")[0])
        return fingerprint(frozenset(modules))

    @property
    def is_built_in(self) -> bool:
        """Whether it runs nothing of a user's, which could keep state or crash the process."""
        return all(target.startswith("dvrp.") for target in _targets(self.solver))

    def warm_up(self, solver: Any, day: Instance | None = None) -> None:
        """Have the kernels ready for this day, or without one for any day of the basic kind."""
        if is_reference(solver):
            solver.plan_day(TINY_DAY, budget=Budget(scale=0.01))
        elif day:
            warm_up_for(solver, day)
        else:
            warm_up(solver)
        if self.live.get("answer") == AT_ONCE:
            warm_up_answers(solver)

    def compile_kernels(self) -> None:
        """Compile the kernels that this setting needs, without running a user's code."""
        if self.is_built_in:
            self.warm_up(self.build())
        elif "optimiser" in self.solver:
            self.warm_up(
                _instantiate({"_target_": _CONTDVRP, "optimiser": {"_target_": "dvrp.solvers.PSO"}})
            )

    def trial(self, instances: list[Instance]) -> float:
        """Roughly the seconds that a run takes, from two short ones on a middling instance."""
        middling = sorted(instances, key=lambda day: len(day.requests))[len(instances) // 2]
        solver, times = self.build(), []
        self.warm_up(solver, middling)
        for share in (0.05, 0.25):
            started = time.process_time()
            replace(self, scale=self.scale * share).run(solver, middling, seed=0, threads=1)
            times.append(time.process_time() - started)
        return times[1] + max(times[1] - times[0], 0) / 0.2 * 0.75

    def run(self, solver: Any, instance: Instance, seed: int, threads: int | None) -> Result:
        cutoff = instance.default_cutoff if self.cutoff is None else self.cutoff
        budget = Budget(self.scale, self.seconds, threads)
        if is_reference(solver):
            result: Result = solver.plan_day(instance, cutoff=cutoff, budget=budget, seed=seed)
            return result
        return simulate(
            instance,
            solver,
            cutoff=cutoff,
            slices=self.slices,
            commitment=self.commitment,
            budget=budget,
            seed=seed,
            **self.live,
        )


def is_reference(solver: object) -> bool:
    """Whether it plans with the whole day known, and so is never ranked with solvers."""
    return hasattr(solver, "plan_day")


def setting_of(config: Config, instances: list[Instance], are_orders: bool = False) -> Setting:
    """Builds the solver, so that a wrong value or a day beyond it is refused before any run."""
    values = config.values
    recipe = values["algo"]
    if not isinstance(recipe.get("_target_"), str):
        raise InputError(f"algo={config.names['algo']} has no _target_")
    algo = _instantiate(recipe)
    if hasattr(algo, "minimise"):
        parts = {"encoding": values["encoding"], "penalty": values["penalty"] or None}
        recipe = {"_target_": _CONTDVRP, "optimiser": recipe, **parts}
        recipe |= values["contdvrp"]
    elif not hasattr(algo, "solve") and not is_reference(algo):
        raise InputError(f"{recipe['_target_']} has neither a solve nor a minimise method")
    solver = _instantiate(recipe)
    for instance in instances:
        require_able(solver, instance)

    cutoff, commitment = values["cutoff"]["share"], values["commitment"]
    if cutoff is None:
        cutoff = _shared(instance.default_cutoff for instance in instances)
    if cutoff is not None:
        require_number("cutoff", cutoff, 0, 1)
        cutoff = float(cutoff)
        if commitment is None:
            commitment = _shared(default_commitment(solver, cutoff, day) for day in instances)
    Rules(0, values["slices"], 0 if commitment is None else commitment)
    budget = Budget(values["budget"]["scale"], values["budget"]["seconds"])
    scale = 1.0 if budget.seconds else float(budget.scale)
    live = live_of(values, are_orders, is_reference(solver))
    return Setting(recipe, cutoff, values["slices"], commitment, scale, budget.seconds, live)


def _shared(values: Iterable[float]) -> float | None:
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None


def _instantiate(recipe: dict[str, Any]) -> Any:
    try:
        return instantiate(recipe, _convert_="all")
    except Exception as error:
        cause: BaseException = error
        while cause.__cause__:
            cause = cause.__cause__
        if isinstance(cause, InputError):
            raise cause from None
        what = f"{type(cause).__name__}: {str(cause).strip()}"
        raise InputError(f"cannot build {recipe['_target_']}: {what}") from None


def _targets(recipe: Any) -> Iterator[str]:
    if isinstance(recipe, dict):
        if "_target_" in recipe:
            yield recipe["_target_"]
        recipe = list(recipe.values())
    if isinstance(recipe, list):
        for part in recipe:
            yield from _targets(part)
