"""A fingerprint of the rules, so that an upgrade checks every anchor again without anyone remembering to."""

from functools import cache
from hashlib import blake2b
from pathlib import Path

import qa_rules


@cache
def rules_revision() -> str:
    digest = blake2b(digest_size=8)
    for source in sorted(Path(qa_rules.__file__).parent.rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()
