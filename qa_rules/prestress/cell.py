"""From what a load cell reports to a load in kN, and whether to believe it."""

from statistics import fmean

from msgspec import Struct

from qa_rules.basis import Basis
from qa_rules.prestress.instrument import Cell
from qa_rules.records import Load
from qa_rules.text import WordedError
from qa_rules.tolerance import Band

LEAST_BELOW_ZERO_KN = 10.0


class Unreadable(WordedError):
    """A raw reading cannot be turned into a load."""


class Gauges(Struct):
    last_whole: list[float] = []
    """Each gauge's digits from its zero, the last time that all were alive."""

    def load_kn(self, record: Load, cell: Cell | None) -> float:
        if record.load_kn is not None:
            return record.load_kn
        if cell is None or cell.zero_digits is None or cell.kn_per_digit is None:
            raise Unreadable(
                "The cell has no zero_digits and kn_per_digit", "测力计缺少标定参数 zero_digits 和 kn_per_digit"
            )
        return cell.kn_per_digit * self._mean_change(record, cell.zero_digits) + _thermal_kn(record, cell)

    def _mean_change(self, record: Load, zeros: tuple[float, ...]) -> float:
        digits = record.gauges_digits or [None if hz is None else hz**2 / 1000 for hz in record.gauges_hz or ()]
        if len(digits) != len(zeros):
            raise Unreadable(
                f"The reading has {len(digits)} gauges and the cell {len(zeros)} zero_digits",
                f"读数有 {len(digits)} 根弦，而 zero_digits 有 {len(zeros)} 个",
            )
        # A wire that does not ring reads zero.
        changes = {index: value - zeros[index] for index, value in enumerate(digits) if value and value > 0}
        if not changes:
            raise Unreadable("Every gauge is dead", "所有振弦均无读数")
        mean = fmean(changes.values())
        if len(changes) == len(zeros):
            self.last_whole = list(changes.values())
        elif self.last_whole and (same_gauges := fmean(self.last_whole[index] for index in changes)):
            # The load is seldom centred, so the live gauges do not carry an even share of it.
            ratio = fmean(self.last_whole) / same_gauges
            mean *= ratio if 0.5 <= ratio <= 2 else 1.0
        return mean


def _thermal_kn(record: Load, cell: Cell) -> float:
    if cell.kn_per_c is None or cell.zero_temperature_c is None or record.temperature_c is None:
        return 0.0
    return cell.kn_per_c * (record.temperature_c - cell.zero_temperature_c)


def plausible_kn(basis: Basis) -> Band:
    """What the cell could read and the tendon could carry."""
    design, range_kn = basis.design, basis.cell.range_kn if basis.cell else None
    ceilings = [load_kn for load_kn in (range_kn, design.breaking_load_kn) if load_kn]
    scale_kn = range_kn or design.breaking_load_kn or design.design_load_kn or 0.0
    below_zero_kn = scale_kn * basis.rule("cell.implausible")["max_below_zero_pct"] / 100
    return Band(-max(below_zero_kn, LEAST_BELOW_ZERO_KN), min(ceilings, default=float("inf")))
