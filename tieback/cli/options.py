"""What the commands share: their options, and how they print JSON."""

import json
import sys
from pathlib import Path
from typing import Annotated

import typer

Data = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="The data folder. Default: TIEBACK_DATA, or the user's own."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def print_json(document: object) -> None:
    """Always UTF-8, as JSON is, whatever the terminal's encoding."""
    sys.stdout.buffer.write(json.dumps(document, ensure_ascii=False, indent=2, allow_nan=False).encode() + b"\n")
