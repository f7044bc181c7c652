"""All that one workbook leads to. Each analysis is solved when a route first asks for it."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, TypeVar

from fpr_xl.analyses import ANALYSES
from fpr_xl.analyses.analysis import Analysis
from fpr_xl.analyses.plan import PlanAnalysis
from fpr_xl.analyses.scenarios import ScenarioAnalysis, Scenarios
from fpr_xl.analyses.wheel import WheelAnalysis
from fpr_xl.errors import Problem, merged
from fpr_xl.model.plan import Plan
from fpr_xl.model.wheel import Wheel, Wheels
from fpr_xl.progress import UNWATCHED, Monitor
from fpr_xl.tables.finding.found import FoundTables
from fpr_xl.tables.reading.inputs import Inputs
from fpr_xl.xlsx.number_formats import EPOCH

_Kind = TypeVar("_Kind", bound=Analysis[Any])


@dataclass
class Results:
    inputs: Inputs
    lot_size: float | None = None  # these two are kept in the base case
    shipments: float | None = None
    monitor: Monitor = UNWATCHED
    checks_only: bool = False  # slow analyses are then not solved
    route_warnings: list[Problem] = field(default_factory=list)  # such as those of the fill
    sheet_names: dict[str, str] = field(default_factory=dict)  # ours, as this workbook has them
    epoch: datetime = EPOCH  # day 0 of the dates on those sheets

    @classmethod
    def of(cls, found: FoundTables, **settings: Any) -> Results:
        return cls(Inputs.read(found), **settings)

    def __getitem__(self, kind: type[_Kind]) -> _Kind:
        return next(each for each in self.analyses if type(each) is kind)

    @cached_property
    def analyses(self) -> list[Analysis[Any]]:
        return [kind(self) for kind in ANALYSES]

    @property
    def asked(self) -> list[Analysis[Any]]:
        """The analyses that the workbook calls for, the one of most interest first."""
        return [analysis for analysis in self._by_precedence if analysis.is_asked]

    @property
    def _by_precedence(self) -> list[Analysis[Any]]:
        return sorted(self.analyses, key=lambda analysis: -analysis.precedence)

    @property
    def plan(self) -> Plan | None:
        return self[PlanAnalysis].answer

    @property
    def wheels(self) -> Wheels | None:
        return self[WheelAnalysis].answer

    @property
    def wheel(self) -> Wheel | None:
        """That of the only machine."""
        return self.wheels.each[0] if self.wheels and len(self.wheels.each) == 1 else None

    @property
    def scenarios(self) -> Scenarios | None:
        return self[ScenarioAnalysis].answer

    @property
    def headline(self) -> str:
        return "; ".join(filter(None, (analysis.headline() for analysis in self.asked)))

    @cached_property
    def problems(self) -> list[Problem]:
        """The errors."""
        return merged(error for each in self.analyses for error in each.errors())

    @property
    def warned(self) -> list[Problem]:
        found = (warning for analysis in self._by_precedence for warning in analysis.warnings())
        return merged([*self.inputs.reading_warnings, *found, *self.route_warnings])

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(map(str, self.warned)))

    def solve(self) -> list[Any]:
        """The answers to all that is asked. This touches no workbook, so any thread may do it."""
        return [analysis.answer for analysis in self.asked]
