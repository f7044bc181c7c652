"""The words on FPR Orders that Solve reads back. Workbooks hold them, so they never change."""

# Each of these has its value two cells to the right.
STAMP = "Last order number", "Plan", "Warm start", "Frozen days applied"
START, END, STATUS = "Start", "End", "Status"
FIRM_MARK = "yes"
# A status starts with one of these.
PLANNED, FROZEN, FIRM, LISTED = "Planned", "Frozen", "Firm", "In Firm orders"
LATE, EARLY = "cannot start on its date", "must start before its date"  # remarks in a status
