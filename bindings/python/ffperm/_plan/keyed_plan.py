"""A plan together with its secret."""

from .._core.cipher import Cipher
from .._core.errors import Error
from .._core.secrets import fingerprint
from .._io.messages import Failure
from .model import ONLY_TABLE, PlanFile, Rule, TablePlan
from .names import folded


class KeyedPlan:
    """A plan with the ciphers of its rules. It is immutable, and refuses any secret but its own."""

    def __init__(
        self, plan: PlanFile, secret: bytes, min_domain: int = 1, lookup_tables: bool = True
    ) -> None:
        if plan.fingerprint not in (None, found := fingerprint(secret)):
            raise Failure(
                f"the plan is for the secret with fingerprint {plan.fingerprint}, but the given "
                f"secret has {found}"
            )
        self.plan = plan
        self._names = dict.fromkeys([*plan.tables, *plan.skip])
        self._names_by_folded = {folded(name): name for name in reversed(self._names)}
        rules = (rule for table in plan.tables.values() for rule in table.columns.values())
        try:
            # Columns with one format and tweak share a cipher, and so its keys and tables.
            self._ciphers = {
                (spec, tweak, cells): Cipher(
                    secret,
                    spec,
                    tweak,
                    min_domain=min_domain,
                    missing=plan.missing,
                    tables=lookup_tables,
                    cells=cells,
                )
                for spec, tweak in {(rule.spec, rule.tweak) for rule in rules}
                for cells in ((True, False) if plan.is_from_options else (True,))
            }
        except Error as error:
            raise Failure(error.reason) from None

    def cipher(self, rule: Rule, cells: bool = True) -> Cipher:
        """With `cells`, the cipher leaves the spaces around a value, and empty values, as they are.

        Only a plan that was made from options has ciphers without.
        """
        return self._ciphers[rule.spec, rule.tweak, cells]

    def _find_name(self, table: str) -> str | None:
        """Its entry in [tables] or skip: the exact name, or else that in any letter case."""
        return table if table in self._names else self._names_by_folded.get(folded(table))

    def find_table(self, name: str) -> TablePlan | None:
        """A plan without [tables] serves for a table of any name."""
        found = self._find_name(name) if self.plan.has_tables else ONLY_TABLE
        return None if found is None else self.plan.tables.get(found)

    def skips(self, table: str) -> bool:
        return self._find_name(table) in self.plan.skip
