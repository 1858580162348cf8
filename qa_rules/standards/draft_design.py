from qa_rules.standards.limits import Limits

J: Limits = {}
C: Limits = {}
D: Limits = {}
H: Limits = {}
EVERY: Limits = {}
