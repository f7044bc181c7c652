"""Measures each kind of work beside its peer, in one run, and checks the answers.

    python -m tests.benchmarks.run [--cpu] [NAME ...]

Exits with 1 if a ratio misses what it must reach. --cpu counts processor time, for a busy machine.
"""

import compileall
import json
import math
import sys
import tempfile
from pathlib import Path

from python_calamine import CalamineWorkbook
from stockpyl.eoq import economic_production_quantity

import fpr_xl
from tests.benchmarks import inputs, measuring
from tests.benchmarks.deliveries import own_shipments, timings
from tests.benchmarks.functions import function
from tests.benchmarks.growth import running_total, sparse_sheet, whole_columns
from tests.benchmarks.measuring import BATCH, Line, best_time, measure
from tests.benchmarks.schedules import (
    large_schedules,
    schedule_benchmarks,
    schedule_speed,
    warm_start,
)
from tests.benchmarks.wheels import wheel_gaps, wheel_speed
from tests.support import direct
from tests.support.plans import as_customers, as_plant

PEERS = [sys.executable, str(Path(__file__).with_name("peers.py"))]


def check_rows(rows):
    """Solve filled rows again by a search over Eq. (12)."""
    for row in rows:
        plant = {label: row[label] for label in row if label in direct.PLANT or "ot " in label}
        cost, shipments, _ = direct.optimum(plant, direct.CUSTOMERS, 15, 20_000)
        assert row["Status"] == "OK", row
        assert math.isclose(row["Annual cost"], cost, rel_tol=1e-9), row
        assert row["Optimal shipments"] == shipments, row


def check_spread_rows(rows):
    """As `check_rows`, but n may be in the hundreds: price the plan and its neighbours in n."""
    for row in rows:
        plant = {label: row[label] for label in direct.PLANT}
        lot_size, shipments = row["Optimal lot size"], int(row["Optimal shipments"])
        costs = [
            direct.annual_cost(plant, direct.CUSTOMERS, lot_size * factor, max(shipments + more, 1))
            for more in (0, -1, 1)
            for factor in (1, 0.99, 1.01)
        ]
        assert math.isclose(row["Annual cost"], costs[0], rel_tol=1e-9), row
        assert costs[0] == min(costs), row


def fill_rows(folder, count, repeats, scenarios=inputs.scenarios):
    source = folder / f"{count}.xlsx"
    inputs.write_scenarios(source, scenarios(count))
    run = measure(*BATCH, source, "--out", folder / "out", repeats=repeats)
    filled = CalamineWorkbook.from_path(folder / "out" / source.name)
    header, *rows = filled.get_sheet_by_name("Scenarios").to_python()
    assert len(rows) == count
    is_quiet = scenarios is inputs.scenarios
    warned = sum(row[header.index("Status")].startswith("Warning") for row in rows)
    assert warned == 0 if is_quiet else warned > count / 2
    sample = [dict(zip(header, row, strict=True)) for row in rows[count // 50 - 1 :: count // 50]]
    check_rows(sample) if is_quiet else check_spread_rows(sample)
    return run


def rows(folder):
    ours = fill_rows(folder, 100_000, repeats=3)
    peer = measure(*PEERS, "load_fill_save", folder / "100000.xlsx", folder / "peer.xlsx")
    yield Line("100,000 rows, against openpyxl", ours.seconds, peer.seconds, "s", 1 / 17)
    yield Line("  its memory", ours.megabytes, peer.megabytes, "MB", 1 / 3)
    large = fill_rows(folder, 1_000_000, repeats=1)
    yield Line("1,000,000 rows, against our 100,000", large.seconds, ours.seconds, "s", 12)
    yield Line("  its memory, against 3 GB", large.megabytes, 3_000, "MB", 1)


def spread_rows(folder):
    ours = fill_rows(folder, 100_000, 3, inputs.spread_scenarios)
    peer = measure(*PEERS, "load_fill_save", folder / "100000.xlsx", folder / "peer.xlsx")
    work = "100,000 rows, most with warnings, against openpyxl"
    yield Line(work, ours.seconds, peer.seconds, "s", 1 / 12)
    yield Line("  its memory", ours.megabytes, peer.megabytes, "MB", 1 / 2)


def frames(folder):
    plant, customers, count = as_plant(direct.PLANT), as_customers(direct.CUSTOMERS), 1_000_000

    def microseconds_a_row(frame):
        check_rows(
            fpr_xl.solve_scenarios(plant, customers, frame)[:: count // 50].to_dict("records")
        )
        return best_time(lambda: fpr_xl.solve_scenarios(plant, customers, frame)) / count * 1e6

    free = microseconds_a_row(frame := inputs.scenarios(count))
    sample = frame[:50].to_dict("records")
    search = best_time(lambda: [direct.optimum(row, direct.CUSTOMERS, 10) for row in sample])
    yield Line(
        "solve_scenarios, a row, against a scipy search", free, search / 50 * 1e6, "µs", 1 / 1000
    )
    epq = best_time(lambda: economic_production_quantity(35_000, 25, 3_000, 60_000), 100_000)
    yield Line("  against one call of stockpyl's EPQ (an aim)", free, epq * 1e6, "µs", math.inf)
    limited = microseconds_a_row(inputs.scenarios(count, limits=True))
    yield Line("  with three lot limits on every row, against without", limited, free, "µs", 4)


def workbooks(folder):
    setup_costs = inputs.write_templates(folder / "in", 200)
    one, two = (
        measure(*BATCH, folder / "in", "--out", folder / f"by{n}", "--jobs", n, repeats=3)
        for n in (1, 2)
    )
    for run in (one, two):
        for outcome, cost in list(zip(json.loads(run.output), setup_costs, strict=True))[::10]:
            best = direct.optimum({**direct.PLANT, "Setup cost": cost}, direct.CUSTOMERS, 10)
            assert math.isclose(outcome["annual_cost"], best[0], rel_tol=1e-9)
    peer = measure(*PEERS, "load_and_save", folder / "by1", folder / "peer")
    yield Line(
        "200 workbooks with reports, against openpyxl's load and save",
        one.seconds,
        peer.seconds,
        "s",
        1 / 1.8,
    )
    yield Line("  two workers, against one", two.seconds, one.seconds, "s", 1 / 1.6)


def customers(folder):
    def fill(sets):
        inputs.write_catalogue(source := folder / f"{sets}.xlsx", sets)
        run = measure(*BATCH, source, "--out", folder / "out", repeats=3)
        filled = CalamineWorkbook.from_path(folder / "out" / source.name)
        header, *rows = filled.get_sheet_by_name("Scenarios").to_python()
        assert {round(row[header.index("Annual cost")]) for row in rows} == {440_531}
        return run

    small, large = fill(2_000), fill(20_000)
    yield Line(
        "100,000 customers in 20,000 sets, against a tenth", large.seconds, small.seconds, "s", 10
    )
    yield Line("  its memory", large.megabytes, small.megabytes, "MB", 10)


_PARTS = (
    function,
    frames,
    timings,
    own_shipments,
    wheel_gaps,
    wheel_speed,
    schedule_benchmarks,
    large_schedules,
    schedule_speed,
    warm_start,
    workbooks,
    customers,
    sparse_sheet,
    running_total,
    whole_columns,
    rows,
    spread_rows,
)
BENCHMARKS = {part.__name__: part for part in _PARTS}


def main(names):
    if "--cpu" in names:
        names.remove("--cpu")
        measuring.clock = measuring.processor_time
    compileall.compile_dir(Path(fpr_xl.__file__).parent, quiet=1)  # as pip does on installing
    print(f"{'work':62}{'ours':>10} {'peer':>10} {'ratio':>14}{'at most':>9}")
    missed = False
    for name in names or BENCHMARKS:
        with tempfile.TemporaryDirectory() as folder:
            for line in BENCHMARKS[name](Path(folder)):
                print(line, flush=True)
                missed |= not line.holds
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
