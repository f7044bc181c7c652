"""The built installer, and Windows' Python, xlwings' DLL and COM, under Wine."""

import ast
import json
import shutil
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

import openpyxl
import pytest

from fpr_xl import __version__
from fpr_xl.analyses.schedule import ScheduleAnalysis
from fpr_xl.functions import REGISTRY
from tests.excel.paper import CUSTOMERS, PLANT
from tests.excel.simulated import Excel, complete_the_model
from tests.excel.weekly import write_weekly_plan
from tests.excel.windows import ERROR_BASE
from tests.packaging import wine
from tests.packaging.embeddable import embeddable_python
from tests.packaging.recipe import recipe
from tests.support.books import answer
from tests.support.needs import need

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("wine")]  # one worker, so one build

HERE = Path(__file__).parent
FOLDER = r"C:\Müller & Söhne\計画 tools"  # 計画 is not in the code page
PYTHON = rf"{FOLDER}\{recipe.RUNTIME}\python.exe"
UNINSTALLER = rf"{FOLDER}\uninstall-fpr-xl.exe"
ADDIN = rf"C:\users\{wine.USER}\AppData\Roaming\Microsoft\Excel\XLSTART\fpr-xl.xlam"
KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\fpr-xl"
VERB = r"HKCU\Software\Classes\SystemFileAssociations\.xlsx\shell\fpr-xl\command"
TYPED = "cmd", "/c", "fpr-xl"  # in a new terminal, so found on the PATH
# Longer than a string of NSIS.
USERS_PATH = ";".join(rf"%USERPROFILE%\tool {number}" for number in range(80))
EXCEL_IS_OPEN, STILL_RUNNING, NOT_READY = 3, 4, 5
VALUE_ERROR = ERROR_BASE + 2015


@pytest.fixture(scope="module")
def windows(tmp_path_factory):
    need(sys.platform == "linux", "Wine is tried on Linux only")
    for program in wine.PROGRAMS:
        need(shutil.which(program), f"{program} is not installed")
    windows = wine.Wine(tmp_path_factory.mktemp("wine") / "prefix")
    try:
        windows.boot()
        yield windows
    finally:
        windows.end()
        shutil.rmtree(windows.prefix)  # a gigabyte


@pytest.fixture(scope="module")
def installer(windows):
    folder = windows.prefix
    (folder / "older.txt").write_text(wine.OLDER_PACKAGES)
    settings = {"UV_CONSTRAINT": (folder / "older.txt").as_uri()}
    with mock.patch.dict("os.environ", settings):
        return recipe.build(embeddable_python(windows), folder)


@pytest.fixture
def installed(windows, installer):
    """The program's folder. Tests share one installation for as long as it stands."""
    if not windows.path(PYTHON).exists():
        windows.check(installer, "/S", *f"/D={FOLDER}".split())  # NSIS wants no quotes
    return windows.path(FOLDER)


@pytest.fixture
def excel(windows, installed, monkeypatch):
    """The installed add-in in the VBA interpreter. What it asks of the DLL, the real one does."""
    complete_the_model(monkeypatch)
    xlwings = mock.Mock(**{"com_server.XLPythonObject": type("Held", (), {})})
    server = xlwings.com_server.XLPython()
    excel = Excel(windows.path(ADDIN), xlwings)

    def call(*arguments):
        request = excel.outside.libraries[-1], excel.outside.commands[-1], arguments
        caller.stdin.write(f"{request!a}\n".encode())
        caller.stdin.flush()
        reply = caller.stdout.readline()
        if not reply.startswith(b"="):
            pytest.fail((reply + caller.stdout.read1()).decode("cp1252", "replace"))
        return as_lists(ast.literal_eval(reply[1:].decode()))

    server.configure_mock(_public_methods_=["CallUDF"], CallUDF=call)
    with windows.started(PYTHON, HERE / "caller.py") as caller:
        yield excel


def as_lists(value):
    return [as_lists(item) for item in value] if isinstance(value, tuple) else value


def users_path(windows):
    return windows.check("reg", "query", r"HKCU\Environment", "/v", "Path").split("_SZ")[1].strip()


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def wait_for(condition):
    deadline = time.monotonic() + wine.PATIENCE
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.2)


def uninstall(windows):
    """In place, as only then does it give an exit code. It cannot delete itself meanwhile."""
    return windows.run(UNINSTALLER, "/S", *f"_?={FOLDER}".split())[0]


@contextmanager
def running(windows, code):
    with windows.started(
        PYTHON, "-u", "-c", f"{code}; print(); __import__('sys').stdin.read()"
    ) as process:
        assert process.stdout.readline() == b"\r\n"
        yield


def test_the_add_in_calls_each_function_through_the_dll_and_com(excel):
    """The numbers are those of the paper's example."""
    assert excel.run("FPR_OPTIMAL_Q", PLANT, CUSTOMERS) == pytest.approx(2385, abs=0.5)
    assert excel.run("FPR_OPTIMAL_N", PLANT, CUSTOMERS) == 4
    assert excel.run("FPR_COST", PLANT, CUSTOMERS) == pytest.approx(440_531, abs=0.5)
    assert excel.run("FPR_CHECK", PLANT, CUSTOMERS) == "OK"

    broken = [*PLANT[:-1], ["Defect rate max", "many"]]
    assert excel.run("FPR_OPTIMAL_Q", broken, CUSTOMERS) == VALUE_ERROR
    assert "Defect rate max" in excel.run("FPR_CHECK", broken, CUSTOMERS)

    # Every function gives on Windows what it gives here, where other tests prove it right.
    beta = [["Defect rate", 0.1], ["Defect rate std dev", 0.05]]
    ranges = {
        "plant": [*PLANT[:-2], *beta, ["Service level", 0.95]],
        "customers": [*CUSTOMERS, ["Łódź 計画", 100.0, 100.0, 0.5, 75.0]],
        "scenarios": [["Scenario", "Setup cost"], ["Cheap", 20_000.0], ["Dear", 50_000.0]],
        "products": [["Product", "Setup cost"], ["Bolts", 20_000.0], ["Nuts", 50_000.0]],
    }
    sets = ["Customer set", "Bolts", "Bolts", "Nuts", "Nuts", "Nuts"]
    in_sets = {"customers": [[*row, name] for row, name in zip(CUSTOMERS, sets, strict=True)]}
    for name, function in REGISTRY.items():
        given = ranges | in_sets if name in ("FPR_WHEEL", "FPR_DEFECTS") else ranges
        arguments = [given[each.name] for each in function.arguments if each.name in given]
        on_windows, here = excel.run(name, *arguments), function(*arguments)
        assert cells(on_windows) == list(map(near, cells(here))), name
    assert excel.messages == []


def near(cell):
    return pytest.approx(cell, abs=1e-6, rel=1e-6) if isinstance(cell, float) else cell


def cells(value):
    if isinstance(value, list | tuple):
        return [cell for part in value for cell in cells(part)]
    return ["" if value is None else value]


def test_a_terminal_has_the_batch(windows, installed):
    book = r"C:\Mein Büro.xlsx"
    windows.check(*TYPED, "new", book)
    assert "Q* = 2,385, n* = 4, 440,531" in windows.check(*TYPED, "batch", book, "--in-place")
    assert "FPR Report" in openpyxl.load_workbook(windows.path(book)).sheetnames


def test_doctor_quotes_the_error_of_a_broken_pywin32(windows, installed):
    module = next(installed.rglob("win32gui.pyd"))
    aside = module.rename(module.with_suffix(".aside"))
    try:
        code, said = windows.run(*TYPED, "doctor")
    finally:
        aside.rename(module)
    assert code == 1
    assert "No module named 'win32gui'" in said


def test_doctor_finds_a_cache_that_stops_pywin32(windows, installed):
    """Scripting's type library stands in for Excel's."""
    use = "import win32com.client as c; c.gencache.EnsureDispatch('Scripting.Dictionary')"
    windows.check(PYTHON, "-c", use)
    assert "cache is whole" in windows.check(*TYPED, "doctor")
    [package] = windows.path(r"C:\users").rglob("gen_py/*/*x0x1x0")
    (package / "__init__.py").unlink()
    try:
        assert "CLSIDTo" in windows.run(PYTHON, "-c", use)[1]
        code, said = windows.run(*TYPED, "doctor")
    finally:
        shutil.rmtree(package.parent)  # the cure that it names
    assert code == 1
    assert "cache is damaged" in said
    windows.check(PYTHON, "-c", use)


def test_doctor_finds_the_rule_that_keeps_excel_from_starting_python(windows, installed):
    key = r"HKLM\Software\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard"
    rule = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A"
    windows.check("reg", "add", rf"{key}\ASR\Rules", "/v", rule, "/d", "1")
    try:
        code, said = windows.run(*TYPED, "doctor")
    finally:
        windows.check("reg", "delete", key, "/f")
    assert code == 1
    assert "keeps Excel from starting Python" in said
    assert "Solve with fpr-xl" in said


@pytest.mark.parametrize("way", ["right click", "shortcut"])
def test_a_workbook_is_solved_and_opened_with_no_macro(windows, installed, way):
    """In place of Excel, a .xlsx opens with a program that copies it."""
    book, opened = r"C:\Plan 計画 & 100%.xlsx", windows.path(r"C:\opened.xlsx")
    shutil.copy(HERE.parents[1] / "workbooks" / "paper-example.xlsx", windows.path(book))
    opened.unlink(missing_ok=True)
    windows.check(PYTHON, HERE / "explorer.py", way, book)
    wait_for(opened.exists)
    assert "FPR Report" in openpyxl.load_workbook(opened).sheetnames


def test_highs_makes_a_master_schedule_as_cheap_as_here(windows, installed):
    book = write_weekly_plan(windows.path(r"C:\weekly.xlsx"))
    here = answer(book.read_bytes())[ScheduleAnalysis].answer
    output = windows.check(*TYPED, "solve", r"C:\weekly.xlsx", "--json")
    there = json.JSONDecoder().raw_decode(output, output.index("{"))[0]["mps"]
    assert there["cost"] == pytest.approx(here.cost, rel=1e-4)
    assert there["lower_bound"] == pytest.approx(here.cost, rel=1e-2)  # which HiGHS proves


@pytest.mark.parametrize("program", ["python.exe", "pythonw.exe"])
def test_a_search_gets_its_second_process(windows, installed, program):
    lines = [
        "import os, pathlib",
        "from fpr_xl.model.mps.optimiser.search.improving.second_core import SecondCore",
        "core = SecondCore([], list, bool)",
        "core.start()",
        "processes = set(core.run(os.getpid, os.getpid))",
        "core.close()",
        f"pathlib.Path('C:/{program}.txt').write_text(str(len(processes)))",
    ]
    windows.check(PYTHON.replace("python.exe", program), "-c", "; ".join(lines))
    assert windows.path(rf"C:\{program}.txt").read_text() == "2"


def test_our_python_does_not_go_after_excel_as_it_ends(windows, installed):
    """xlwings alone does, and starts with tasklist. The hook tells of it, and stops it."""
    hook = "lambda event, details: event == 'subprocess.Popen' and [print(details[1]), 1 / 0]"

    def started_at_exit(modules):
        return windows.check(PYTHON, "-c", f"import sys, {modules}; sys.addaudithook({hook})")

    assert "tasklist" in started_at_exit("xlwings")
    assert started_at_exit("fpr_xl.udfs, fpr_xl.excel.commands") == ""


def test_it_carries_the_licences_and_nothing_of_xlwings_pro(installed):
    licences = (installed / "fpr-xl-licences.txt").read_text("utf-8")
    for holder in ("Python Software Foundation", "NumPy Developers", "Zoomer", "Mark Hammond"):
        assert holder in licences
    within = (
        "Intel Corporation",
        "Unicode, Inc.",
        "GNU LESSER",
        "HiGHS",
        "Orson Peters",
        "Wenzel Jakob",
    )
    for words in (*within, "\narrow-array ", "\ncalamine "):  # the last two are Rust crates
        assert words in licences
    assert "PolyForm" not in licences
    assert not [name for name in files_in(installed) if "/pro/" in name or "adodbapi" in name]


def test_nothing_changes_while_excel_is_open_or_a_batch_runs(windows, installer, installed):
    window = (
        "import win32gui as g; c = g.WNDCLASS(); c.lpszClassName = 'XLMAIN'; "
        "g.CreateWindow(g.RegisterClass(c), '', 0, 0, 0, 0, 0, 0, 0, 0, None)"
    )
    for code, status in ((window, EXCEL_IS_OPEN), ("pass", STILL_RUNNING)):
        with running(windows, code):
            before = files_in(installed)
            assert windows.run(installer, "/S")[0] == status
            assert uninstall(windows) == status
            assert files_in(installed) == before
    assert windows.path(ADDIN).exists()


def test_upgrading_and_uninstalling_leave_only_the_users_files(
    windows, installer, installed, tmp_path
):
    path = ("/v", "Path", "/t", "REG_EXPAND_SZ", "/d", USERS_PATH)
    windows.check("reg", "add", r"HKCU\Environment", *path, "/f")
    own = {"plan.xlsx", f"{recipe.RUNTIME}/packages/notes.txt"}
    for name in own:
        (installed / name).write_text("mine")
    assert any("__pycache__" in name for name in files_in(installed))

    # Another version, with a file of its own and no Python that works, goes where the first is.
    stale = f"{recipe.RUNTIME}/packages/stale/module.py"
    (tmp_path / "payload" / stale).parent.mkdir(parents=True)
    (tmp_path / "payload" / stale).touch()
    assert windows.run(recipe.pack(tmp_path / "payload", "0.0", tmp_path), "/S")[0] == NOT_READY
    assert files_in(installed) == {*own, stale, "uninstall-fpr-xl.exe"}

    windows.check(installer, "/S")
    assert not (installed / stale).parent.exists()
    assert windows.path(ADDIN).exists()
    assert __version__ in windows.check("reg", "query", KEY, "/v", "DisplayVersion")
    assert users_path(windows).startswith(USERS_PATH + ";C:")
    assert users_path(windows).count("tools") == 1

    windows.check(UNINSTALLER, "/S")  # goes on as a copy of itself
    wait_for(lambda: not windows.path(UNINSTALLER).exists())
    assert files_in(installed) == own
    assert len([path for path in installed.rglob("*") if path.is_dir()]) == 2
    assert not [name for name in files_in(windows.path(r"C:\users")) if "fpr-xl" in name]
    assert windows.run("reg", "query", KEY)[0] == windows.run("reg", "query", VERB)[0] == 1
    assert users_path(windows) == USERS_PATH
