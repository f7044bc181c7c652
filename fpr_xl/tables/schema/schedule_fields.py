"""The fields that the master schedule and the wheels add."""

from fpr_xl.model.fields import AMOUNT, DATE, POSITIVE, TEXT, YES_OR_NO, Field, Kind

_EFFORT = Kind("must be quick, normal or thorough", choices=("quick", "normal", "thorough"))
_WEEKS = Kind("must lie between 1 and 260", lowest=1, highest=260)
_SPAN = Kind("must lie between 0 and 36,500", highest=36_500)
_LIFE = Kind("must lie between 1 and 36,500, or be 0 for none", highest=36_500, zero_is_none=True)
_TURN = Kind("must lie between 0.1 and 3,650", lowest=0.1, highest=3650)
_OF_A_WEEK = Kind("must lie between 0 and 168, the hours of a week", highest=168)
_OF_A_DAY = Kind("must lie between 0 and 24", highest=24)
_WEEKDAYS = Kind("must be a whole number from 1 to 7", lowest=1, highest=7, whole=True)
_SHIFTS = Kind("must lie between 0 and 6", highest=6)
_STOCK = Kind("must be 0 or more; enter a backlog as demand of the first period")

# fmt: off
PLAN_START = Field("Plan start", DATE, "", "The first day of the master schedule",
                   "", "plan start date, planning start, planning start date, schedule start, "
                   "horizon start")
PLAN_WEEKS = Field("Plan weeks", _WEEKS, "weeks", "13, or the forecast's length, if left empty",
                   "", "weeks to plan, horizon weeks, planning horizon, plan horizon")
FROZEN_DAYS = Field("Frozen days", _SPAN, "calendar days", "Orders that start within these stay",
                    "", "frozen period, frozen horizon, frozen zone, time fence, "
                    "planning time fence")
STORAGE_SPACE = Field("Storage space", POSITIVE, "space", "The plant's store, in units of space",
                      "", "storage capacity, warehouse capacity, warehouse space")
LOTS_SPAN = Field("Lots span periods", YES_OR_NO, "", "no gives each period its own setups")
MAY_WAIT = Field("Firm orders may wait", YES_OR_NO, "",
                 "no runs each row of Firm orders without a pause")
EFFORT = Field("Effort", _EFFORT, "", "quick, normal or thorough: how long to search")
TURN_LENGTH = Field("Turn length", _TURN, "calendar days", "Fixes the wheel's turn: 7 is a week",
                    "", "turn days, wheel turn, wheel turn length, basic period")

ON_HAND = Field("On hand", _STOCK, "units", "Good stock on the morning of Plan start",
                "", "stock on hand, on hand stock, on hand qty, on hand quantity, "
                "on hand inventory, inventory on hand, opening stock, opening inventory, "
                "current stock, current inventory, stock, inventory, in stock")
STOCKED = Field("On hand", _STOCK, "units", "Good stock on the morning of Plan start",
                "", f"{ON_HAND.synonyms}, quantity, qty, available, unrestricted")
SAFETY_STOCK = Field("Safety stock", AMOUNT, "units", "The least stock to keep at the plant",
                     "", "min stock, buffer stock, safety stock qty")
DAYS_OF_COVER = Field("Days of cover", _SPAN, "calendar days", "A safety stock in days of demand",
                      "", "safety days, days of safety stock, safety stock cover, min cover")
SHELF_LIFE = Field("Shelf life", _LIFE, "calendar days", "Stock is used within this time")
SPACE_PER_UNIT = Field("Space per unit", AMOUNT, "space", "Of the Storage space; 1 if left empty")
FAMILY = Field("Family", TEXT, "", "Stands for its products in Changeovers",
               "", "product family, setup family, changeover family, changeover group")
TRANSIT_DAYS = Field("Transit days", _SPAN, "calendar days", "From the plant to this customer",
                     "", "transit time, days in transit, transport days, transport time")

PRODUCT = Field("Product", TEXT, "", "The product; may be left out if there is only one",
                "", "product code, product name, item, item code, item number, material, "
                "material number, SKU, part, part number, article, customer set, row labels")
CUSTOMER = Field("Customer", TEXT, "", "The customer's name; may be left empty",
                 "", "customer name, client, ship to, buyer")
MACHINE = Field("Machine", TEXT, "", "The machine's name",
                "", "machine name, machine id, line, production line, press, work centre, "
                "work center, resource")
DAY = Field("Date", DATE, "", "The day, or the first day of a period",
            "", "day, week, month, period, week start, week starting, week commencing, "
            "week ending, start date, start, from, due date, delivery date, required date")
QUANTITY = Field("Quantity", AMOUNT, "units", "The demand of that period",
                 "", "qty, demand, forecast, forecast qty, forecast quantity, units, volume")

HOURS_PER_WEEK = Field("Hours per week", _OF_A_WEEK, "hours / week", "Regular working hours",
                       "", "working hours per week, available hours per week, available hours, "
                       "working hours, regular hours, hours, capacity")
HOURS_PER_DAY = Field("Hours per day", _OF_A_DAY, "hours / day", "In place of Hours per week")
HOURS_PER_SHIFT = Field("Hours per shift", _OF_A_DAY, "hours / shift",
                        "With Shifts per day, in place of Hours per day",
                        "", "shift length, shift hours, working hours per shift")
SHIFTS_PER_DAY = Field("Shifts per day", _SHIFTS, "", "Of the Hours per shift",
                       "", "shifts, number of shifts")
DAYS_PER_WEEK = Field("Days per week", _WEEKDAYS, "days / week", "From Monday on; 5 if left empty",
                      "", "working days per week, working days")
OVERTIME = Field("Overtime per week", _OF_A_WEEK, "hours / week", "The most that may be added",
                 "", "overtime, overtime hours, max overtime, overtime hours per week")
OVERTIME_COST = Field("Overtime cost", AMOUNT, "per hour", "What an hour of overtime adds",
                      "", "overtime rate, overtime premium")
RUNNING_NOW = Field("Running now", TEXT, "", "The product that it is set up for",
                    "", "current product, currently running, set up for, last product")

FROM = Field("From", TEXT, "", "The product or family that ran before",
             "", "from product, from family, from item, previous product, from to")
TO = Field("To", TEXT, "", "The product or family that follows",
           "", "to product, to family, to item, next product")
FORBIDDEN = Field("Forbidden", YES_OR_NO, "", "yes bars the pair", "", "not allowed")

HOURS = Field("Hours", _OF_A_DAY, "hours / day", "Worked on that day; 0 for a holiday",
              "", "working hours, available hours, hours available")
UNTIL = Field("Until", DATE, "", "The last day, for a shutdown of several", "", "end date, to, end")

ORDER = Field("Order", TEXT, "", "Your own number for it", "", "order number, reference")
UNITS = Field("Quantity", POSITIVE, "units", "The units to start", "", "qty, units, lot size")
FIRM = Field("Firm", TEXT, "", "yes keeps the order as it stands")
# fmt: on

OF_THE_WHEEL = (TURN_LENGTH, SHELF_LIFE, MACHINE)
