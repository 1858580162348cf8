"""A form as it was filled in, with what is wrong with each field."""

import hmac
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Annotated

from fastapi import Depends, Request

from dashboards.backend import TheBackend
from dashboards.pages.entrance import form_token, read_form, require_session
from ingest.messages import MAX_MESSAGE_BYTES
from qa_rules.text import Text, WordedError

TOKEN = "form_token"
WHOLE = "form"
"""Stands for a field's name where the mistake is no one field's."""

_FIELD_NAME = re.compile(r"^[a-z0-9_]+(: |：)")
_NOT_OURS = Text(
    "This form was not opened under your present sign-in. Check it and send it again.",
    "此表单不是在本次登录中打开的，请核对后重新提交。",
)


@dataclass
class Form:
    """Act on one only while it has no mistakes. A wrong token is one, so that nothing typed is lost to it."""

    token: str
    actor: str
    values: dict[str, str] = field(default_factory=dict)
    mistakes: dict[str, list[Text]] = field(default_factory=dict)
    is_foreign: bool = False

    def typed(self, name: str) -> str:
        return self.values.get(name, "").strip()

    def refuse(self, name: str, why: Text) -> None:
        self.mistakes.setdefault(name, []).append(why)

    def check_token(self, sent: str) -> None:
        if not hmac.compare_digest(sent.encode(), self.token.encode()):
            self.is_foreign = True
            self.refuse(WHOLE, _NOT_OURS)

    @contextmanager
    def reading(self, name: str) -> Iterator[None]:
        """An error in the block goes beside this field, without the field's name in the API."""
        try:
            yield
        except WordedError as error:
            en, zh = (_FIELD_NAME.sub("", each) for each in (error.text.en, error.text.zh))
            self.refuse(name, Text(en[:1].upper() + en[1:], zh))

    @property
    def status(self) -> int:
        return 403 if self.is_foreign else 422 if self.mistakes else 200


def _blank(request: Request, backend: TheBackend, actor: Annotated[str, Depends(require_session)]) -> Form:
    return Form(form_token(request, backend), actor)


Blank = Annotated[Form, Depends(_blank)]


async def _posted(request: Request, form: Blank) -> Form:
    form.values = await read_form(request, MAX_MESSAGE_BYTES)
    form.check_token(form.values.pop(TOKEN, ""))
    return form


Posted = Annotated[Form, Depends(_posted)]
