"""The tables that set the lot sizes, the shipments and the wheel."""

from fpr_xl.model import fields
from fpr_xl.tables.schema import schedule_fields as added
from fpr_xl.tables.schema.table import Found, Table

_OF_A_PRODUCT = (
    added.ON_HAND,
    added.SAFETY_STOCK,
    added.DAYS_OF_COVER,
    added.SHELF_LIFE,
    added.SPACE_PER_UNIT,
    added.MACHINE,
)

PLANT = Table(
    "Plant",
    "The figures of one product, or those that all products share.",
    fields.PLANT,
    Found.ANYWHERE,
    is_a_list=True,
    additions=(
        added.PLAN_START,
        added.PLAN_WEEKS,
        added.FROZEN_DAYS,
        added.STORAGE_SPACE,
        added.LOTS_SPAN,
        added.EFFORT,
        *_OF_A_PRODUCT,
        added.TURN_LENGTH,
        added.MAY_WAIT,
    ),
)
CUSTOMERS = Table(
    "Customers",
    "A row each, with no totals. Demand and Holding cost cover a year, unless you pick another "
    "period in their header.",
    fields.CUSTOMERS,
    Found.ANYWHERE,
    additions=(added.ON_HAND, added.TRANSIT_DAYS),
)
SCENARIOS = Table(
    "Scenarios",
    "An empty cell keeps the value on Model. Head a new column with any label of the plant. "
    "Solve writes the results on the right.",
    fields.SCENARIOS,
    Found.ANYWHERE,
)
PRODUCTS = Table(
    "Products",
    "Give each product's customers its name as their Customer set, and press Solve. "
    "An empty cell keeps the value on Model.",
    fields.PRODUCTS,
    Found.ANYWHERE,
    additions=(*_OF_A_PRODUCT, added.FAMILY),
)
