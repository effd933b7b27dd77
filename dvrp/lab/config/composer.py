"""Have Hydra compose a setting, and hand it on as plain data."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hydra.core.utils import setup_globals
from omegaconf import OmegaConf

from dvrp.lab.config.hydra_calls import Request, composed, explained, tree_of
from dvrp.lab.config.keys import BUILT, GROUPS, SWEEP_KEYS, flatten
from dvrp.lab.config.overrides import (
    Choice,
    Choices,
    Override,
    override_of,
    parse_overrides,
    root_of,
)
from dvrp.lab.config.quoting import names_a_role
from dvrp.problem import InputError
from dvrp.resources import CONF


@dataclass(frozen=True)
class Config:
    values: dict[str, Any]
    names: dict[str, str]
    """The option chosen for algo, encoding and penalty."""
    changes: dict[str, Any]
    """What the overrides gave each key, but for our groups. A deleted key starts with `~`."""
    ignored: set[str]
    """The keys that this setting has no place for, such as `algo.inertia` with `algo=de`."""
    lines: tuple[str, ...]
    """The overrides that Hydra was given."""


class Composer:
    """Composes one command's settings. `config_dir` holds the user's own groups or options."""

    def __init__(self, config_dir: Path | None = None) -> None:
        setup_globals()  # Hydra's resolvers
        self._folders = [CONF]
        self._search: tuple[str, ...] = ()
        self._resolved: Any = {}  # so that ${now:...} is one moment in every setting
        if config_dir is not None:
            folder = config_dir.expanduser().resolve()
            if not folder.is_dir():
                raise InputError(f"--config-dir {config_dir}: there is no such folder")
            self._folders.append(folder)
            address = override_of("", f"file://{folder.as_posix()}").text
            self._search = (f"hydra.searchpath=[{address}]",)

    def parse(self, words: Iterable[str]) -> Choices:
        # `custom` is no algorithm until it is given a _target_.
        return parse_overrides(words, lambda key: [o for o in self._options(key) if o != "custom"])

    def compose(self, choice: Choice) -> Config:
        request = self._request(choice)
        values = self._resolve(request)
        chosen = composed(request.groups).options
        names = {group: chosen[group] for group in ("algo", "encoding", "penalty")}
        if names["algo"] == "custom":
            names["algo"] = str(values["algo"].get("_target_"))
        flat = flatten(values)
        own_groups = [key for key in choice if key in chosen and key not in GROUPS]
        changes: dict[str, Any] = {key: chosen[key] for key in own_groups}
        for key, _, prefix in request.values:
            if key in choice and not (key == "algo._target_" and chosen["algo"] == "custom"):
                changes[f"~{key}" if prefix == "~" else key] = flat.get(key)
        return Config(values, names, changes, request.ignored, request.lines)

    def select(self, choice: Choice, key: str) -> Any:
        """Resolve one key's value, even if other keys cannot be resolved yet."""
        with explained():
            return OmegaConf.select(tree_of(self._request(choice)), key)

    def _request(self, choice: Choice) -> Request:
        """Translate our short forms for Hydra, and drop keys that do not apply to this setting."""
        choice = dict(choice)
        if "algo._target_" in choice and not choice["algo._target_"].prefix:
            choice["algo"] = choice.pop("algo._target_")._replace(key="algo")
        groups, values = list(self._search), []
        for key in [key for key, override in choice.items() if self._is_group(override)]:
            option, implied = self._choose(choice.pop(key))
            groups += [str(option)] if option else []
            values += [implied] if implied else []

        known = composed(tuple(groups)).flat
        mentions = f"{known} {' '.join(map(str, choice.values()))}"
        # Our algorithms' files list every argument, so only a user's class can take a new key.
        is_ours = str(known.get("algo._target_")).startswith("dvrp.")
        open_to_new = tuple(f"{root}." for root in BUILT if not (is_ours and root == "algo"))
        ignored = set()
        for key, override in choice.items():
            is_branch = isinstance(known.get(key), dict)
            if override.prefix == "~" and key in known:
                values.append(_deletion(override))
            elif key in known and (not is_branch or isinstance(override.value, dict)):
                values.append(override._replace(prefix="++" if override.prefix else ""))
            elif names_a_role(key) or (
                override.prefix.startswith("+")
                and (key.startswith(open_to_new) or f"${{{key}}}" in mentions)
            ):
                values.append(override._replace(prefix="++"))
            else:
                ignored.add(key)
        return Request(tuple(groups), values, ignored)

    def _resolve(self, request: Request) -> dict[str, Any]:
        with explained():
            tree = tree_of(request)
            OmegaConf.set_cache(tree, OmegaConf.get_cache(tree) | self._resolved)
            values: Any = OmegaConf.to_container(tree, resolve=True, throw_on_missing=True)
        self._resolved = OmegaConf.get_cache(tree)
        return dict(values)

    def _is_group(self, override: Override) -> bool:
        if isinstance(override.value, dict):
            return False
        options = self._options(override.key.partition("@")[0])
        # A folder called `out` must not make the key `out=` a group.
        if override.key in SWEEP_KEYS and override.key not in GROUPS:
            return override.prefix == "+" and override.value in options
        return bool(options)

    def _choose(self, override: Override) -> tuple[Override | None, Override | None]:
        """The group's option, unless it is the default; and the value that a short form implies."""
        group = override.key
        if override.prefix == "~":
            return None if group in GROUPS else override, None
        with explained():
            name = str(OmegaConf.create({"name": override.value}).name)
        options = self._options(group.partition("@")[0])
        if name in options:
            is_added = group not in GROUPS and override.prefix
            return override_of(group, name)._replace(prefix="+" if is_added else ""), None
        if group == "algo" and "." in name:
            return override_of("algo", "custom"), override_of("algo._target_", name)
        if group == "cutoff":
            return None, override_of("cutoff.share", _number(name))
        raise InputError(f"{group}={name}: the choices are {', '.join(options)}")

    def _options(self, group: str) -> list[str]:
        paths = (path for folder in self._folders for path in (folder / group).glob("*.yaml"))
        return sorted({path.stem for path in paths})


def _deletion(override: Override) -> Override:
    """What `~key` does: drop a constructor's argument, or reset any other key to its default."""
    defaults = composed(()).flat
    if root_of(override.key) in BUILT or override.key not in defaults:
        return override
    return override_of(override.key, defaults[override.key])


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"cutoff must be a number from 0 to 1, not {text!r}") from None
