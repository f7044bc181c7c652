"""The words on FPR Orders that Solve reads back. Workbooks hold them, so they never change."""

LAST_NUMBER, FINGERPRINT = "Last order number", "Plan"  # each has its value two cells to the right
START, END, STATUS = "Start", "End", "Status"
FIRM_MARK = "yes"
# A status starts with one of these.
PLANNED, FROZEN, FIRM, LISTED = "Planned", "Frozen", "Firm", "In Firm orders"
