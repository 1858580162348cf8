"""A request that is turned away, in words that both the API and a page can give."""

from fastapi import HTTPException

from qa_rules.text import Text


class Refusal(HTTPException):
    def __init__(self, status: int, why: Text, retry_after_s: int | None = None) -> None:
        super().__init__(status, why.en, None if retry_after_s is None else {"Retry-After": str(retry_after_s)})
        self.why = why
