"""What a master schedule cannot do"""

from fpr_xl.errors import error, warning

REPLAY_DISAGREES = error(
    "replay-disagrees",
    "The check of the schedule found a fault in it, so it is not shown.",
    "The schedule failed its own check, and is not shown: {what}. This is a fault in fpr-xl, not "
    "in your figures. Try another Effort, and please report it.",
)
STOPPED_EARLY = warning(
    "stopped-early",
    "The search was stopped, and the schedule is the best that it had found.",
    "The search ended early: {reason}. The schedule is the best found until then, and another run "
    "may find a better one.",
)

SHORT_OF_HOURS = warning(
    "short-of-hours",
    "Demand is met late, as the machines lack hours.",
    "{who}. About {hours} hours are missing on {machines}{when}. Add overtime or shifts, or agree "
    "on later dates.",
)
SHORT_FOR_TRANSIT = warning(
    "short-for-transit",
    "Demand is met late, as goods cannot be made and carried in time.",
    "{who}. Goods cannot be made and carried there so soon, since a truck that leaves before a "
    "period's last working day is planned only with the stock that the period began with. If they "
    "are ready for that truck, add them to it. Otherwise send them by a faster way, or check On "
    "hand, which should count what is already on the road.",
)
SHORT_OF_A_MACHINE = warning(
    "short-of-a-machine",
    "Demand is not met, as no machine makes the product.",
    "{who}. No machine makes that. Add a row to Routings.",
)
SHORT_FOR_CHANGEOVERS = warning(
    "short-for-changeovers",
    "Demand is met late, as forbidden changeovers keep the product off its machines.",
    "{who}. There are hours to spare, but forbidden changeovers stand in the way. Allow one, with "
    "the time that it takes.",
)
SHORT_UNEXPLAINED = warning(
    "short-unexplained",
    "Demand is met late although there are hours to spare.",
    "{who}. There are hours to spare, but the search found no way to use them. Set Effort to "
    "thorough, or loosen the lot limits and firm orders.",
)

FIRM_NOT_KEPT = warning(
    "firm-order-not-kept",
    "A firm or frozen order is not in the schedule. It stays listed on FPR Orders.",
    "{kind}, but not in the schedule: {orders}. The reason: {reason}. Change it, or delete its "
    "row. Once it is made, count it in On hand.",
)
FIRM_DAY_MOVED = warning(
    "firm-order-day-moved",
    "A firm or frozen order starts in its period, but after its date.",
    "{kind}, but the machine is not free on that day: {orders}. Tell the shop, or change the date.",
)
FIRM_DAY_EARLY = warning(
    "firm-order-early",
    "A firm or frozen order starts before its date, as the schedule does not work otherwise.",
    "{kind}, but started early: {orders}. No later start within its period was found that keeps up "
    "with the demand. Check that its material is there by then, or date it in a later period.",
)
FIRM_RUN_WAITS = warning(
    "firm-order-waits",
    "A firm or frozen order starts on its day, but its machine then stands idle for a day or more.",
    "The machine stands idle within {orders}, because the units are not needed before the next "
    "period. To have it run through at once, give the plant the label Firm orders may wait, with "
    "the value no.",
)
UNDER_WAY = warning(
    "order-under-way",
    "An order of the last plan may still be running, but Running now does not say so.",
    "By the last plan, still running at Plan start: {orders}. This schedule counts only what is in "
    "On hand, and plans the rest anew. If a machine is still running, name the product under "
    "Running now in Machines, which saves its setup.",
)
BROKEN_OFF = warning(
    "order-broken-off",
    "An order is running at Plan start, and the schedule does not go on with it.",
    "{order} is still running on {machine} at Plan start, but this schedule does not go on with "
    "it. It counts only what is in On hand. To finish the order, add a row to FPR Orders with its "
    "number, the Date {day} and the Quantity that is left, and type yes under Firm.",
)

TOO_OLD_ON_HAND = warning(
    "shelf-life-on-hand",
    "The stock on hand is more than is used within its shelf life.",
    "Stock will outlast its shelf life: {what}. It is already on hand. Sell it sooner, or write it "
    "off and lower On hand.",
)
TOO_OLD_FIRM = warning(
    "shelf-life-firm-order",
    "A firm order makes more than is used within the shelf life.",
    "Stock will outlast its shelf life: {what}. Firm orders make it. Reduce them by that much, or "
    "postpone them.",
)
TOO_OLD_LOT_SIZE = warning(
    "shelf-life-lot-size",
    "The lot limits force more to be made than is used within the shelf life.",
    "Stock will outlast its shelf life: {what}. The lot limits allow no smaller lot. Lower Min lot "
    "size or Lot multiple by that much.",
)
TOO_OLD_BUILT_AHEAD = warning(
    "shelf-life-built-ahead",
    "To avoid a shortage, stock is made earlier than its shelf life allows.",
    "Stock will outlast its shelf life: {what}. It must be made that early to avoid a shortage. "
    "Add hours to the periods that follow, or shorten the transit.",
)
STORE_OVERFLOWS = warning(
    "storage-overflows",
    "The plant's stock takes more than the storage space.",
    "The stock passes the Storage space of {space} by up to {excess} {when}, mainly as {cause} "
    "({products}). Find space for {needed}, or {cure}.",
)

_UNSAFE = "Safety stock is missing: {what}. "
UNSAFE_FOR_HOURS = warning(
    "safety-stock-hours",
    "The machines lack the hours to keep up the safety stock.",
    _UNSAFE + "That takes about {hours} more hours on {machines}, the first by {day}. Add overtime "
    "or shifts, or lower Safety stock.",
)
UNSAFE_FOR_SHELF_LIFE = warning(
    "safety-stock-shelf-life",
    "The safety stock would outlast its shelf life.",
    _UNSAFE + "More stock would outlast its shelf life. Lower Safety stock by that much, or allow "
    "smaller lots.",
)
UNSAFE_FOR_SPACE = warning(
    "safety-stock-space",
    "The store has no room for the safety stock.",
    _UNSAFE + "The store has no room for it. Raise Storage space to {space} or more, or lower "
    "Safety stock.",
)
UNSAFE_WHILE_FROZEN = warning(
    "safety-stock-frozen",
    "Some safety stock is used within Frozen days, to spare those days a further lot.",
    "Some safety stock is used, so that the frozen orders can stand: {what}. To avoid it, mark "
    "such an order Firm and raise its quantity.",
)
UNSAFE_OTHERWISE = warning(
    "safety-stock-unmet",
    "The safety stock is not kept up, for another reason than hours, shelf life or space.",
    _UNSAFE + "No further lot could be placed. Check Routings, the lot limits and forbidden "
    "changeovers, or set Effort to thorough.",
)
_RISKY = "Defects make a shortage likelier than Service level allows: {chances}. "
SERVICE_LEVEL_MISSED = warning(
    "service-level-missed",
    "Defects make a shortage likelier than the service level allows.",
    _RISKY + "It would be met with a Safety stock of {stocks}.",
)
SERVICE_LEVEL_UNCOVERED = warning(
    "service-level-uncovered",
    "The service level is missed where the schedule is already short, or under the safety stock.",
    _RISKY + "The schedule is already short of that, or under its safety stock, so a higher Safety "
    "stock would not help. Mend that first.",
)

ORDERS_NOT_WRITTEN = error(
    "orders-not-written",
    "`--orders` was given, but there is no schedule, or the file cannot be written.",
    "The orders are not in {file}. {reason}",
)
NAMES_IN_CSV = warning(
    "names-in-csv",
    "A CSV file of orders holds names that a spreadsheet would alter.",
    "A spreadsheet would take these names in {file} for formulas or numbers: {names}. Those like "
    "formulas were given an apostrophe. Write a .xlsx file to keep every name as it is.",
)
