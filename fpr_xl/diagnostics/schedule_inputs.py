"""The inputs of the master schedule"""

from fpr_xl.errors import error, warning

NOT_ASKED = warning(
    "schedule-not-asked",
    "Stocks or limits are given that only the master schedule uses, but no Plan start.",
    "{labels} used only by the master schedule. Add Plan start to the plant to get one, or add "
    'the word "note" to the label.',
)
NOT_MADE = warning(
    "schedule-not-made",
    "Sheets or labels that are named like the schedule's cannot be used, and may not be ours.",
    "There is no master schedule. {reason}",
)
NO_POLICY = warning(
    "policy-not-made",
    "The schedule was made, but the yearly lot size or wheel could not be.",
    "The schedule does not need {what}, and there is none. {reason}",
)
TOO_LARGE = error(
    "schedule-too-large",
    "The plant is beyond the schedule's limits.",
    "The schedule would have {count:,} {what}, but the limit is {most:,}. Lower Plan weeks, "
    "forecast by week, or plan groups of machines in separate workbooks.",
)
NO_DEMAND = error(
    "schedule-without-demand",
    "Nothing is needed within the horizon.",
    "There is no demand from Plan start on. Enter a Forecast, or each customer's Demand.",
)
FORECAST_TOO_LONG = error(
    "forecast-too-long",
    "The forecast spans more than six years, so a year may be mistyped.",
    "The forecast runs from {first} to {last}. Mend a mistyped year, or keep it within six years.",
)
FORECAST_REPEATED = warning(
    "forecast-repeated",
    "The forecast has two figures for one product, customer and period.",
    "{what} has a figure for {day} here and at {other}. They are added up; if they should not be, "
    "keep one.",
)
FORECAST_GAP = warning(
    "forecast-gap",
    "A week or month between the forecast's first and last has no column or row.",
    "The forecast has no {line} for {day}. Periods with no {line} ({count}) count as no demand; "
    "if that is right, add them with 0.",
)
WEEKS_END_THERE = warning(
    "forecast-weeks-end",
    "The weeks are headed by Fridays, Saturdays or Sundays, which may be their last days.",
    'Each week is taken to start on the {weekday} that heads it. Type "Week ending" or "Week '
    'starting" above the table to say which it is.',
)
PERIODS_OUT_OF_ORDER = error(
    "forecast-out-of-order",
    "The forecast's periods are not in the order of their dates, so one may be mistyped.",
    "This {line} is for {day}, but the one before it is for {before}. Mend the date, or put the "
    "{line}s in order.",
)
LINES_BEFORE_START = warning(
    "forecast-lines-overdue",
    "A list of dated order lines has some before Plan start, which are not planned.",
    "{units:,.0f} units are dated before Plan start, from {day} on, and are not planned. If they "
    "are still owed, date them {start}; if not, delete them.",
)
NOT_FORECAST = warning(
    "product-without-demand",
    "A product has no row in the forecast and no steady demand.",
    "There is no forecast and no Demand for {names}. Add a row to Forecast, with 0 if that is "
    "right.",
)
STOCK_GIVEN_TWICE = error(
    "stock-given-twice",
    "Stock has one figure, and the column On hand another.",
    "This stock differs from the one under On hand in Products or Customers. Clear one of them.",
)
STOCK_OF_OTHERS = warning(
    "stock-of-other-items",
    "Stock lists items that are not products.",
    "Stock of what is not in Products is not used: {names}. Mend any that are misspelt.",
)
LABEL_OUT_OF_PLACE = warning(
    "schedule-label-out-of-place",
    "A label of the schedule stands where it is not read, or a date may be meant as its start.",
    "{label} is not used here. {cure}",
)
START_OUTSIDE = error(
    "plan-start-outside-forecast",
    "Plan start lies after the forecast, or long before it.",
    "Plan start is {start}, but the forecast runs from {first} to {last}. Mend one of them.",
)
FORECAST_STARTS_LATE = warning(
    "forecast-starts-late",
    "Working days between Plan start and the forecast have no demand.",
    "Plan start is {start}, but the forecast starts on {first}. No demand is planned until then.",
)
FORECAST_ENDS_EARLY = warning(
    "forecast-ends-early",
    "Plan weeks reaches past the forecast.",
    "The forecast ends on {last}, before the plan does. After that, demand goes on at its mean.",
)
TOO_MANY_HOURS = error(
    "machine-hours-impossible",
    "A machine's hours and overtime do not fit its week.",
    "These hours, with the overtime, do not fit a week of {days} working days. Lower them, or "
    "raise Days per week.",
)
HOURS_DISAGREE = error(
    "machine-hours-disagree",
    "A machine's hours are given by the week, day or shift in ways that do not agree.",
    "This makes {here:g} hours in a week of {days} days, but {label} makes {there:g}. Clear one of "
    "them, or mend Days per week.",
)
SHIFTS_MISSING = error(
    "machine-shifts-missing",
    "A machine's hours are given only by the shift, with no number of shifts.",
    "Shifts per day is missing for this machine. Enter it beside Hours per shift.",
)
SHIFTS_NOT_USED = warning(
    "machine-shifts-not-used",
    "Beside its hours, a machine has a number of shifts or their length, but not both.",
    "{given} is not used without {missing}, so the machine's hours are taken as those of all its "
    'shifts. Enter {missing}, or add the word "note" to the header.',
)
OVERTIME_COST_MISSING = error(
    "overtime-cost-missing",
    "A machine has overtime, but no cost for it.",
    "Overtime cost is missing for this machine. Enter what an hour of overtime adds, or 0.",
)
ENDS_BEFORE_IT_STARTS = error(
    "calendar-dates-reversed",
    "A calendar row ends before it starts.",
    "Until lies before Date. Mend one of them.",
)
DAY_GIVEN_TWICE = error(
    "calendar-day-repeated",
    "The calendar gives one machine two numbers of hours for one day.",
    "{day} has other hours here than at {other}. Keep one row.",
)
NOT_A_PRODUCT = error(
    "product-unknown",
    "A name is none of the products.",
    "{name} is not one of the products. Mend the spelling, or add it to Products.",
)
PRODUCT_NOT_NAMED = error(
    "product-not-named",
    "A row does not say which of several products it is about.",
    "There are several products, and this row names none. Enter its Product.",
)
PRODUCTS_NOT_LISTED = error(
    "products-not-listed",
    "The tables name several products, and there is no Products table.",
    "Several products are named ({names}), but none is described. List them on a sheet called "
    "Products, under the header Product.",
)
NOT_A_MACHINE = error(
    "machine-unknown",
    "A name is none of the machines.",
    "{name} is not one of the machines ({machines}). Mend the spelling, or add it to Machines.",
)
MACHINE_NOT_NAMED = error(
    "machine-not-named",
    "A firm order does not say on which of several machines it runs.",
    "This product runs on several machines. Enter the order's Machine.",
)
PAIR_GIVEN_TWICE = error(
    "changeover-repeated",
    "A changeover has two different times or costs.",
    "This changeover has another {label} at {other}. Keep one of them.",
)
LANE_MISSING = error(
    "forecast-without-customer-row",
    "A customer has a forecast for a product, but no row for it in Customers.",
    "{customer} has no row for {product} in Customers. Add one, with its costs.",
)
LANE_REPEATED = error(
    "customer-row-repeated",
    "Customers has two rows for one customer and product, so their stock and trucks are unclear.",
    '"{customer}" has a second row for "{product}" here. Keep one, or give each site its own name.',
)
STOCK_OF_WHAT = error(
    "customer-stock-unclear",
    "A customer who takes several products has one figure On hand.",
    "This customer takes several products, so On hand is unclear. Give it a row for each, with a "
    "column Product.",
)
STOCK_SHARED = warning(
    "stock-shared",
    "The plant's On hand stands in for that of several products.",
    "On hand counts for each product that has none of its own: {names}. Clear it, and give each "
    "its stock in Products.",
)
SHARE_UNKNOWN = error(
    "forecast-share-unknown",
    "A forecast for no customer has to be shared among several who have no Demand.",
    "This customer's share of the forecast is unknown. Give the forecast a row for each Customer, "
    "or give each customer a Demand.",
)
