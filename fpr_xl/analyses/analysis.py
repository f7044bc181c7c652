"""What an analysis declares, so that Solve, the batch, `solve` and Python can all run it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar, Generic, NamedTuple, TypeVar

from fpr_xl.cells import Rows
from fpr_xl.errors import InputError, Problem

if TYPE_CHECKING:
    from fpr_xl.analyses.results import Results

Answer = TypeVar("Answer")


class Sheet(NamedTuple):
    """A sheet that an analysis fills.

    `layout` names the function that draws it, as "module.function" in `workbook/sheets/`. It is
    imported only when needed. The default shows the headline, the warnings and the tables.
    """

    name: str
    layout: str = "plain.plain_bytes"
    holds_entries: bool = False  # the planner types in it, so it stays while there is no answer


class SummaryColumn(NamedTuple):
    number_format: str = "#,##0"
    default: int | None = None


class Analysis(ABC, Generic[Answer]):
    """One question about a workbook's inputs. It is solved when its answer is first wanted."""

    key: ClassVar[str]  # in the JSON
    sheets: ClassVar[Sequence[Sheet]] = ()
    summary_columns: ClassVar[Mapping[str, SummaryColumn]] = {}  # in the batch's summary
    precedence: ClassVar[int] = 0  # the highest leads the headline and the warnings
    is_slow: ClassVar[bool] = False  # then a check of the inputs does not solve it

    def __init__(self, results: Results) -> None:
        self.results, self.inputs = results, results.inputs
        self._outcome: tuple[Answer | None, list[Problem]] | None = None

    @property
    @abstractmethod
    def is_asked(self) -> bool:
        """Whether the workbook has the tables that call for this analysis."""

    @abstractmethod
    def solve(self) -> Answer:
        """Raises InputError with all that stands in the way."""

    @abstractmethod
    def headline(self) -> str:
        """The answer in a few words, or that there is none."""

    @abstractmethod
    def tables(self, answer: Answer) -> list[Rows]:
        """The answer for people, each table under a header row."""

    @abstractmethod
    def json(self, answer: Answer) -> object:
        """The answer for programs."""

    def summary(self, answer: Answer) -> Iterable[float | None]:
        """A figure for each of the `summary_columns`."""
        return ()

    def errors(self) -> Iterable[Problem]:
        return self.refusals

    def warnings(self) -> Iterable[Problem]:
        return ()

    def check(self) -> None:
        """For a slow analysis: raises the InputError that solving would."""
        return

    def question(self) -> object:
        """For a slow analysis: all that its answer depends on."""
        raise NotImplementedError

    def adopt(self, earlier: Analysis[Answer]) -> None:
        """Take the answer of one that had the same question, in place of solving."""
        self._outcome = earlier._outcome

    def json_entries(self) -> dict[str, object]:
        return {self.key: None if self.answer is None else self.json(self.answer)}

    @property
    def answer(self) -> Answer | None:
        return self._solved()[0]

    @property
    def refusals(self) -> list[Problem]:
        return self._solved()[1]

    def _solved(self) -> tuple[Answer | None, list[Problem]]:
        # No cached_property: in Python 3.11 its lock would hold up all other threads' analyses.
        if self._outcome is None:
            self._outcome = self._attempt()
        return self._outcome

    def _attempt(self) -> tuple[Answer | None, list[Problem]]:
        try:
            if not self.is_asked:
                return None, []
            if self.is_slow and self.results.checks_only:
                self.check()
                return None, []
            return self.solve(), []
        except InputError as error:
            return None, list(dict.fromkeys(error.problems))
