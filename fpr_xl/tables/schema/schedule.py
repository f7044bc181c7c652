"""The tables of the master schedule."""

from fpr_xl.model import fields
from fpr_xl.model.stated import DEFECT_KEYS
from fpr_xl.tables.schema import policy
from fpr_xl.tables.schema import schedule_fields as f
from fpr_xl.tables.schema.table import Across, Found, Table

SETUP_TIME, SETUP_COST = fields.BY_KEY["setup_time"], fields.BY_KEY["setup_cost"]
_BY_MACHINE = (
    *("production_rate", "rework_rate", "setup_time", "setup_cost", "unit_cost"),
    *("rework_cost", "scrap_cost", "scrap_fraction", *DEFECT_KEYS, "yield_"),
    *("min_lot_size", "max_lot_size", "lot_multiple", "rework_failure_rate"),
)
_A_PRODUCT = [(policy.PRODUCTS, fields.PRODUCT)]
_A_CUSTOMER = [(policy.CUSTOMERS, fields.CUSTOMERS[0])]
_A_PRODUCT_OR_FAMILY = [*_A_PRODUCT, (policy.PRODUCTS, f.FAMILY)]

MACHINES = Table(
    "Machines",
    "Each machine's hours and overtime. With no rows, there is one machine with a 52nd of the "
    "Working hours per year.",
    (
        *(f.MACHINE, f.HOURS_PER_WEEK, f.DAYS_PER_WEEK, f.OVERTIME, f.OVERTIME_COST, f.RUNNING_NOW),
        *(f.HOURS_PER_DAY, f.HOURS_PER_SHIFT, f.SHIFTS_PER_DAY),
    ),
    key=[f.MACHINE],
    required=[f.MACHINE, f.HOURS_PER_WEEK],
    stand_ins={f.HOURS_PER_WEEK: [f.HOURS_PER_DAY, f.HOURS_PER_SHIFT]},
    references={f.RUNNING_NOW: _A_PRODUCT},
    of_the_schedule=True,
    template=[
        "Machine",
        "Hours per week",
        "Days per week",
        "Overtime per week",
        "Overtime cost",
        "Running now",
    ],
    most_rows=200,
)
_A_MACHINE = [(MACHINES, f.MACHINE)]

FORECAST = Table(
    "Forecast",
    "Demand by day, week or month. Head each column with its first day. With no rows, demand is "
    "steady.",
    (f.PRODUCT, f.CUSTOMER, f.DAY, f.QUANTITY),
    other_names=["Forecasts", "Demand forecast", "Sales forecast"],
    required=[f.DAY, f.QUANTITY],
    references={f.PRODUCT: _A_PRODUCT, f.CUSTOMER: _A_CUSTOMER},
    across=Across(f.DAY, [f.QUANTITY], turned=f.PRODUCT),
    template=["Product", "Customer"],
    of_the_schedule=True,
    most_rows=1_000_000,
)
STOCK = Table(
    "Stock",
    "Today's stocks as a list, in place of the columns On hand. With no Customer, a row is the "
    "plant's.",
    (f.PRODUCT, f.CUSTOMER, f.STOCKED),
    other_names=["Stocks", "Inventory", "On hand", "Stock on hand"],
    required=[f.STOCKED],
    references={f.CUSTOMER: _A_CUSTOMER},
    template=["Product", "Customer", "On hand"],
    of_the_schedule=True,
)
ROUTINGS = Table(
    "Routings",
    "The machines that each product can run on. An empty cell keeps the product's own value.",
    (f.PRODUCT, f.MACHINE, *(fields.BY_KEY[key] for key in _BY_MACHINE)),
    other_names=["Routing"],
    key=[f.PRODUCT, f.MACHINE],
    required=[f.MACHINE],
    template=[
        "Product",
        "Machine",
        "Production rate per hour",
        "Setup time in hours",
        "Setup cost",
    ],
    references={f.PRODUCT: _A_PRODUCT, f.MACHINE: _A_MACHINE},
    of_the_schedule=True,
)
CHANGEOVERS = Table(
    "Changeovers",
    "Setups that depend on the product before. A pair that is not listed takes the product's own.",
    (f.FROM, f.TO, SETUP_TIME, SETUP_COST, f.MACHINE, f.FORBIDDEN),
    other_names=[
        "Changeover",
        "Changeover matrix",
        "Changeover times",
        "Changeover costs",
        "Setup matrix",
    ],
    required=[f.FROM, f.TO],
    references={f.FROM: _A_PRODUCT_OR_FAMILY, f.TO: _A_PRODUCT_OR_FAMILY, f.MACHINE: _A_MACHINE},
    across=Across(f.TO, [SETUP_TIME, SETUP_COST], barred_by=f.FORBIDDEN),
    template=["From", "To", "Setup time in hours", "Setup cost", "Machine", "Forbidden"],
    of_the_schedule=True,
    most_rows=1_000_000,
)
CALENDAR = Table(
    "Calendar",
    "Holidays, maintenance and extra shifts. With no Machine, a row holds for all of them.",
    (f.DAY, f.HOURS, f.MACHINE, f.UNTIL),
    other_names=["Holidays", "Shutdowns"],
    required=[f.DAY, f.HOURS],
    template=["Date", "Hours", "Machine", "Until"],
    references={f.MACHINE: _A_MACHINE},
    of_the_schedule=True,
)
FIRM_ORDERS = Table(
    "Firm orders",
    "Lots that are already released. The schedule is built around them.",
    (f.PRODUCT, f.MACHINE, f.DAY, f.UNITS, f.ORDER),
    other_names=["Firm planned orders"],
    required=[f.DAY, f.UNITS],
    template=["Product", "Machine", "Date", "Quantity", "Order"],
    references={f.PRODUCT: _A_PRODUCT, f.MACHINE: _A_MACHINE},
    of_the_schedule=True,
)
LAST_ORDERS = Table(
    "FPR Orders",
    "The orders of the last plan. Those marked Firm are kept, with any edit.",
    (f.ORDER, f.PRODUCT, f.MACHINE, f.DAY, f.UNITS, f.FIRM),
    Found.BY_SIGNATURE,
    of_the_schedule=True,
)
