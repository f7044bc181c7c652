"""The words on FPR Orders that Solve reads back. Workbooks hold them, so they never change."""

# Each of these has its value two cells to the right.
STAMP = LAST_NUMBER, FINGERPRINT, WARM_START = "Last order number", "Plan", "Warm start"
START, END, STATUS = "Start", "End", "Status"
FIRM_MARK = "yes"
# A status starts with one of these.
PLANNED, FROZEN, FIRM, LISTED = "Planned", "Frozen", "Firm", "In Firm orders"
