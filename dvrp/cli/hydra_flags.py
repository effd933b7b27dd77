"""The flags that users of Hydra know."""

import argparse
from collections.abc import Sequence
from pathlib import Path

_OWN_FILES = "put your own YAML files in groups under --config-dir, or use experiment=FILE"
_INSTEAD = {
    **dict.fromkeys(("--config-name", "-cn", "--config-path", "-cp"), _OWN_FILES),
    **dict.fromkeys(("--shell-completion", "-sc"), "--cfg job lists the keys"),
    "--hydra-help": "--help lists the flags of Hydra's that work here",
    "--experimental-rerun": "the same command goes on from the stored runs",
}
_TOPICS = ("all", "config", "defaults", "defaults-tree", "plugins", "searchpath")


def add_config_dir(flags: "argparse._ActionsContainer") -> None:
    purpose = "a folder with more group choices"
    flags.add_argument("--config-dir", "-cd", type=Path, metavar="DIR", help=purpose)


def add_hydra_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("Hydra")
    add, either = group.add_argument, group.add_mutually_exclusive_group().add_argument
    add_config_dir(group)
    either("--cfg", "-c", choices=["job", "hydra", "all"], help="show the settings; run nothing")
    either(
        "--info",
        "-i",
        nargs="?",
        const="all",
        choices=_TOPICS,
        metavar="TOPIC",
        help="show how they are composed",
    )
    add("--package", "-p", metavar="KEY", help="with --cfg: only this part")
    add("--resolve", action="store_true", help="with --cfg: fill in ${...}")


def refuse_other_hydra_flags(parser: argparse.ArgumentParser, words: Sequence[str]) -> None:
    for flag in (word.partition("=")[0] for word in words):
        if flag in _INSTEAD:
            parser.error(f"Hydra's {flag} does not apply here; {_INSTEAD[flag]}")


def asks_to_be_shown(parser: argparse.ArgumentParser, arguments: argparse.Namespace) -> bool:
    if "cfg" not in arguments:
        return False
    if (arguments.resolve or arguments.package) and not arguments.cfg:
        parser.error("--resolve and --package go with --cfg, as in --cfg job --resolve")
    return bool(arguments.cfg or arguments.info)
