"""What the benchmarks print: Markdown tables, ready for the docs."""

import os
import platform
from collections.abc import Sequence


def machine() -> str:
    return f"{os.cpu_count()} cores ({platform.system()}, {platform.machine()}), Python {platform.python_version()}"


def table(rows: Sequence[Sequence[str]]) -> str:
    """The first row is the heading."""
    head, *body = (f"| {' | '.join(row)} |" for row in rows)
    return "\n".join([head, "|---" * len(rows[0]) + "|", *body])
