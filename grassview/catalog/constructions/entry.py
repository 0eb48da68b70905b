"""One row of the table of constructions, and the reading of its parameters."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from grassview.base.errors import InputError
from grassview.base.wording import shown


@dataclass(frozen=True)
class Parameter:
    """A whole number or a text, as its default is. If there are `choices`, it is one of them."""

    name: str
    default: int | str
    meaning: str
    choices: tuple[str, ...] = ()

    def read(self, value: object) -> object:
        if isinstance(self.default, int):
            try:
                return int(str(value))
            except ValueError:
                raise InputError(f"{self.name} must be a whole number, not {shown(value)}") from None
        if self.choices and str(value).lower() not in map(str.lower, self.choices):
            raise InputError(f"unknown {self.name} {shown(value)}: choose from {', '.join(self.choices)}")
        return str(value).lower() if self.choices else value


@dataclass(frozen=True)
class Construction:
    """`build` takes the parameters and gives generator matrices. `members` are some to take it with."""

    name: str
    title: str
    description: str
    build: Callable[..., ArrayLike]
    parameters: tuple[Parameter, ...] = ()
    members: Sequence[tuple[int | str, ...]] = ((),)

    @property
    def usage(self) -> str:
        return " ".join([self.name, *(f"[{parameter.name}]" for parameter in self.parameters)])

    def arguments(self, values: Sequence[object]) -> list[object]:
        """`values` checked, with defaults for those left off the end."""
        if len(values) > len(self.parameters):
            raise InputError(f"too many parameters: the form is '{self.usage}'")
        defaults = [parameter.default for parameter in self.parameters[len(values) :]]
        return [p.read(value) for p, value in zip(self.parameters, [*values, *defaults], strict=True)]


def each(values: Iterable[int | str]) -> list[tuple[int | str]]:
    """The `members` of a family with one parameter."""
    return [(value,) for value in values]
