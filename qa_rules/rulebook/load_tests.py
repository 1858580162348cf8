"""The rules that judge stressing and load tests."""

from qa_rules.rulebook.entry import Rule

RULES: dict[str, Rule] = {}
