"""Libraries that a plain installation lacks."""

import importlib
from typing import Any

from grassview.base.errors import InputError


def extra_library(module: str, extra: str, what: str) -> Any:
    """The module, or an `InputError` that says how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise InputError(f'{what} needs {module}: pip install "grassview[{extra}]"') from error
