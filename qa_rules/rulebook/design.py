"""The rules that check the design itself."""

from qa_rules.rulebook.entry import Rule

RULES: dict[str, Rule] = {}
