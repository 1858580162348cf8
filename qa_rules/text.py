"""Words that site users read, always in both languages."""

from collections.abc import Iterable
from typing import Literal

from msgspec import Struct

Language = Literal["en", "zh"]


class Text(Struct, frozen=True):
    en: str
    zh: str

    def say(self, language: Language) -> str:
        return self.zh if language == "zh" else self.en

    def then(self, more: "Text") -> "Text":
        """This sentence followed by another."""
        return Text(f"{self.en}. {more.en}", f"{self.zh}。{more.zh}")


def listed(items: Iterable[Text]) -> Text:
    items = list(items)
    return Text(", ".join(item.en for item in items), "、".join(item.zh for item in items))


def figure(value: float, decimals: int = 1) -> str:
    """A number as an engineer writes it: rounded, with no trailing zeros."""
    written = f"{round(value, decimals) + 0.0:.{decimals}f}"
    return written.rstrip("0").rstrip(".") if decimals else written


class WordedError(ValueError):
    """An error that site users will read."""

    def __init__(self, en: str, zh: str) -> None:
        super().__init__(en)
        self.text = Text(en, zh)
