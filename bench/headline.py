"""The README's table: a few rates, each against one call of `fastfpe` for each encrypted cell."""

import columns
import customers
import files
from columns import PEER
from measuring import Row, Runs, Table, median, rounded


def _row(work: str, unit: str, runs: Runs, peer: Runs, cells: int = 1) -> Row:
    speed_up = cells * median(peer) / median(runs)
    return work, f"{rounded(1e9 / median(runs), 2)} {unit}", f"{rounded(speed_up, 2)}x as fast"


def table() -> Table:
    by_row, by_value = files.times(), columns.everyday_times()

    def file(work: str, name: str, specs: dict[str, str]) -> Row:
        work = f"{work}, {len(specs)} columns encrypted"
        return _row(work, "rows", by_row[name], by_row[PEER], len(specs))

    def column(work: str, case: columns.Case | str) -> Row:
        return _row(work, "values", by_value[case], by_value[PEER])

    slowest = max(columns.EVERYDAY, key=lambda case: median(by_value[case]))
    rows = [
        file("a CSV file of customers", "csv", customers.CUSTOMER_SPECS),
        file("a CSV file of payments by returning customers", "payments", customers.PAYMENT_SPECS),
        column("a column of 16-digit integers", columns.PLAIN),
        column("a column of card numbers", columns.CARDS),
        column("a column of names", columns.NAMES),
        column(f"the slowest ordinary column: {slowest.title}", slowest),
    ]
    return Table("Work | In one second | Against a loop over `fastfpe`", rows)
