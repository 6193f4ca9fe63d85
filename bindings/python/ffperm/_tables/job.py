"""One run of a plan: its ciphers, what each column goes through, and what happened to it."""

import copy
import threading
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from .._cipher import Cipher
from .._errors import Error
from .._info import Sides
from .._route import Route
from .messages import Failure, tell
from .rules import Rule, Rules


class Side(NamedTuple):
    """Rules with their secret, for decrypting or for encrypting."""

    rules: Rules
    secret: bytes

    def __repr__(self) -> str:
        return "<Side>"


class Pass(NamedTuple):
    """A cipher in one direction."""

    cipher: Cipher
    decrypts: bool
    tweak_column: str | None

    @property
    def route(self) -> Route:
        return Route(self.cipher, None) if self.decrypts else Route(None, self.cipher)


class Column(NamedTuple):
    """What a converted column goes through: one pass, or to change its key, two."""

    name: str
    passes: tuple[Pass, ...]

    @property
    def route(self) -> Route:
        return Route(self.passes[0].route.source, self.passes[-1].route.target)

    @property
    def sides(self) -> Sides:
        return self.route.sides()

    @property
    def tweak_columns(self) -> list[str]:
        return [step.tweak_column for step in self.passes if step.tweak_column is not None]


class Job:
    """Decrypts by `old` and then encrypts by `new`; one may be None. Threads may share it."""

    def __init__(
        self,
        old: Side | None,
        new: Side | None,
        *,
        steps: int = 1,
        min_domain: int = 1,
        tables: bool = True,
        notify: Callable[[str], None] = tell,
        advises: bool = True,
    ) -> None:
        self.old = None if old is None else old.rules
        self.new = None if new is None else new.rules
        self.steps = steps
        self.rejecting = False  # whether a refused row is set aside, and does not stop the run
        self.is_table = True  # and not a list of values
        self.binary_tweaks: set[str] = set()  # the tweak columns that hold no text to trim
        self.twins: dict[str, str] = {}  # columns that share the fate of another, by name
        self.advises = advises and old is None  # on choosing formats, which only encrypting does
        self.counts: Counter[tuple[str, str]] = Counter()  # by column and outcome
        self.rows: Counter[str] = Counter()  # all, and rejected
        self._notify = notify
        self._told: set[object] = set()
        self._lock = threading.Lock()
        self._passes: dict[tuple[bool, str], Pass] = {}
        for decrypts, side in (True, old), (False, new):
            made: dict[Rule, Cipher] = {}  # columns with one rule share its keys and tables
            for name, rule in side.rules.columns.items() if side else ():
                assert side is not None
                try:
                    made[rule] = made.get(rule) or Cipher(
                        side.secret,
                        rule.spec,
                        rule.tweak,
                        min_domain=min_domain,
                        missing=side.rules.missing,
                        tables=tables,
                    )
                except Error as error:
                    raise Failure(error.reason) from None
                self._passes[decrypts, name] = Pass(made[rule], decrypts, rule.tweak_column)

    @property
    def sides(self) -> list[Rules]:
        return [rules for rules in (self.old, self.new) if rules is not None]

    @property
    def hides(self) -> bool:
        """Whether the output must hold no plaintext, so that a doubt is a reason to refuse."""
        return self.new is not None

    @property
    def converted_names(self) -> list[str]:
        return list(dict.fromkeys(name for rules in self.sides for name in rules.columns))

    @property
    def tweak_names(self) -> list[str]:
        return list(dict.fromkeys(name for rules in self.sides for name in rules.tweak_columns))

    def column(self, old_name: str | None, new_name: str | None) -> Column:
        """For a column that has these names among the converted ones of the two sides."""
        keys = [
            (decrypts, n) for decrypts, n in ((True, old_name), (False, new_name)) if n is not None
        ]
        return Column(keys[-1][1], tuple(self._passes[key] for key in keys))

    def named(self, name: str) -> Column:
        old, new = (
            name if side and name in side.columns else None for side in (self.old, self.new)
        )
        return self.column(old, new)

    def with_twins(self, twins: dict[str, str]) -> "Job":
        """The same job, with the same counts, for a table that has these twins."""
        other = copy.copy(self)
        other.twins = twins
        return other

    def keep_quiet(self, topic: object) -> None:
        self._told.add(topic)

    def has_told(self, topic: object) -> bool:
        return topic in self._told

    def tell_once(self, message: str, topic: object = None) -> None:
        with self._lock:
            is_new = (topic or message) not in self._told
            self._told.add(topic or message)
        if is_new:
            self._notify(message)

    def doubt(self, message: str) -> None:
        """Refuses if plaintext could be left. Stored tokens must open, so decrypting only tells."""
        if self.hides:
            raise Failure(message)
        self.tell_once(message, "doubt")

    def count(self, column: str, **outcomes: int) -> None:
        with self._lock:
            self.counts.update({(column, outcome): n for outcome, n in outcomes.items()})

    def count_rows(self, rows: int, rejected: int = 0) -> None:
        with self._lock:
            self.rows.update(all=rows, rejected=rejected)
