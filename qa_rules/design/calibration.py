from qa_rules.basis import Basis
from qa_rules.findings import Finding
from qa_rules.verdict import AsBuilt


def grout_loss_of(as_built: AsBuilt, measured_diameter_m: float, basis: Basis) -> float | None:
    raise NotImplementedError


def grout_loss_finding(losses_by_anchor: dict[str, float], basis: Basis) -> Finding:
    raise NotImplementedError
