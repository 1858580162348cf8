"""A load cell as the project file states it."""

from qa_rules.records import Reading
from qa_rules.tables import Positive, Table


class Cell(Table, frozen=True):
    range_kn: Positive | None = None
    interval_h: Positive | None = None
    zero_digits: tuple[Reading, ...] | None = None
    kn_per_digit: Reading | None = None
    kn_per_c: Reading | None = None
    zero_temperature_c: Reading | None = None
