"""Suggesting what a misspelt name was meant to be."""

from collections.abc import Iterable
from difflib import get_close_matches

from qa_rules.text import Text


def nearest(word: str, known: Iterable[str]) -> Text:
    """A hint to end an error message with."""
    by_folded = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.5)
    if not close:
        return Text("", "")
    return Text(f"; did you mean {by_folded[close[0]]!r}?", f"，是否为 {by_folded[close[0]]!r}？")
