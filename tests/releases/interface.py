"""Describe what the grassview on the path offers. At a release, this makes the fixture beside it:

python tests/releases/interface.py CHECKOUT > tests/releases/VERSION.json
"""

import argparse
import importlib
import inspect
import json
import pkgutil
import re
import sys
from pathlib import Path


def resolve(dotted):
    module, _, attributes = dotted.partition(":")
    found = importlib.import_module(module)
    for name in attributes.split("."):
        found = getattr(found, name)
    return found


def default_text(value):
    """Plain defaults are compared by value, and others only by being there."""
    plain = value is None or isinstance(value, str | int | float | tuple)
    return json.dumps(value, default=str) if plain else "..."


def parameters(function):
    """For each name: its kind, and then its default if it has one."""
    described = {}
    for name, parameter in inspect.signature(function).parameters.items():
        default = "" if parameter.default is parameter.empty else f" = {default_text(parameter.default)}"
        described[name] = parameter.kind.name + default
    return described


def flags(command):
    """The arguments of a command, by their flags or, if they have none, by their places."""
    parser = argparse.ArgumentParser(add_help=False)
    importlib.import_module(f"grassview.cli.commands.{command}").configure(parser)
    described = {}
    for place, action in enumerate(parser._get_positional_actions()):
        described[str(place)] = action
    for action in parser._get_optional_actions():
        described |= dict.fromkeys(action.option_strings, action)
    return {
        flag: {"nargs": action.nargs, "required": action.required, "choices": list(action.choices or ())}
        for flag, action in described.items()
    }


def code_blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def examples(checkout):
    found = {}
    for page in [checkout / "README.md", *sorted(checkout.glob("docs/*.md"))]:
        for language in ("python", "console"):
            if blocks := code_blocks(page.read_text(encoding="utf-8"), language):
                found[f"{page.name} {language}"] = [block.splitlines() for block in blocks]
    return found


def signatures(checkout):
    """Of the public names, of those that examples import, and of the methods that the docs mention."""
    import grassview

    docs = "\n".join(page.read_text(encoding="utf-8") for page in checkout.glob("docs/*.md"))
    mentioned = set(re.findall(r"[`.](\w+)[`(]", docs))
    names = [f"grassview:{name}" for name in grassview.__all__]
    for module, imported in re.findall(r"^from (grassview\S*) import (.*)", docs, re.MULTILINE):
        names += [f"{module}:{name}" for name in imported.split(", ")]
    described = {}
    for dotted in sorted(set(names)):
        found = resolve(dotted)
        if inspect.isclass(found) and issubclass(found, str | Exception):
            described[dotted] = {}
            continue
        described[dotted] = parameters(found)
        for name in sorted(mentioned & set(vars(found))):
            if inspect.isroutine(getattr(found, name)):
                described[f"{dotted}.{name}"] = parameters(getattr(found, name))
    return described


if __name__ == "__main__":
    checkout = Path(sys.argv[1])
    sys.path.insert(0, str(checkout))
    commands = sorted(module.name for module in pkgutil.iter_modules([f"{checkout}/grassview/cli/commands"]))
    interface = {
        "signatures": signatures(checkout),
        "flags": {command: flags(command) for command in commands},
        "examples": examples(checkout),
    }
    sections = []
    for title, section in interface.items():
        rows = (
            f"  {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in section.items()
        )
        sections.append(f' "{title}": {{\n' + ",\n".join(rows) + "\n }")
    print("{\n" + ",\n".join(sections) + "\n}")
