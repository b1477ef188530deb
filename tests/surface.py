"""The public surface as plain data. `python tests/surface.py` prints it, for pinning a release in stored/."""

import dataclasses
import importlib
import inspect
import json
from functools import cached_property

import typer

from enrich.cli import app

PACKAGES = ("enrich", "enrich.arabic", "enrich.chunking", "enrich.ngram", "enrich.parsing", "enrich.tagging")
# Users build these themselves. The constructors of all other classes are internal.
BUILT_BY_USERS = ("Tree", "Analyzer", "ChartParser", "RuleChunker", "Chunk", "Token")
PROTOCOLS = ("__iter__", "__len__", "__getitem__", "_repr_html_")


def parameters(function):
    """Each as name, kind and default. Options that a TypedDict lists count as keywords."""
    found = []
    for each in inspect.signature(function).parameters.values():
        if each.name in ("self", "cls"):
            continue
        default = "required" if each.default is each.empty else repr(each.default)
        found.append(f"{each.name} {each.kind.name} {default}")
        for options in getattr(each.annotation, "__args__", ()) if each.kind is each.VAR_KEYWORD else ():
            found += [f"{name} KEYWORD_ONLY optional" for name in getattr(options, "__annotations__", ())]
    return found


def members(kind):
    found = {}
    for name in dir(kind):
        public = not name.startswith("_") or name in PROTOCOLS
        if not public or any(hasattr(builtin, name) for builtin in (tuple, Exception) if issubclass(kind, builtin)):
            continue
        member = getattr(kind, name)
        is_method = callable(member) and not isinstance(member, cached_property)
        found[name] = parameters(member) if is_method else []
    for field in dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ():
        if not field.name.startswith("_"):
            found[field.name] = []
    return found


def python_surface():
    found = {}
    for package in map(importlib.import_module, PACKAGES):
        for name in package.__all__:
            thing, path = getattr(package, name), f"{package.__name__}.{name}"
            found[path] = parameters(thing) if name in BUILT_BY_USERS or not inspect.isclass(thing) else []
            if inspect.isclass(thing):
                found |= {f"{path}.{member}": listed for member, listed in members(thing).items()}
    return found


def command_surface(command=None, path="enrich"):
    """For each command: its arguments in order, and every spelling of its options."""
    command = command or typer.main.get_command(app)
    listed = []
    for each in command.params:
        default = "required" if each.required else repr(each.default)
        if each.param_type_name == "argument":
            listed.append(f"argument*{each.nargs} POSITIONAL_ONLY {default}")
        else:
            kind = "FLAG" if each.is_flag else "OPTION"
            listed += [f"{spelling} {kind} {default}" for spelling in (*each.opts, *each.secondary_opts)]
    found = {path: listed}
    for name, below in getattr(command, "commands", {}).items():
        found |= command_surface(below, f"{path} {name}")
    return found


def surface():
    return {"python": python_surface(), "commands": command_surface()}


if __name__ == "__main__":
    print(json.dumps(surface(), indent=1, ensure_ascii=False))
