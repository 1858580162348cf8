from qa_rules.basis import Basis
from qa_rules.verdict import AsBuilt


def estimated_capacity_kn(as_built: AsBuilt, basis: Basis) -> float | None:
    return None
