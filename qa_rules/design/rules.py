from qa_rules.basis import Basis
from qa_rules.findings import Finding


def design_findings(basis: Basis) -> list[Finding]:
    return []
