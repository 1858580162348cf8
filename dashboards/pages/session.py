"""Staying signed in. The cookie is an expiry time signed with the token, so a new token ends every session."""

import hmac
from dataclasses import dataclass, field
from datetime import datetime, timedelta

LIFETIME = timedelta(days=30)


@dataclass(frozen=True)
class Sessions:
    token: str = field(repr=False)

    @property
    def cookie_name(self) -> str:
        """Cookies ignore the port, so two services on one machine need different names."""
        return f"tieback_{self._signature('cookie name')[:8]}"

    def begin(self, now: datetime) -> str:
        expiry = str(int((now + LIFETIME).timestamp()))
        return f"{expiry}.{self._signature(expiry)}"

    def is_valid(self, cookie: str, now: datetime) -> bool:
        expiry, _, signature = cookie.partition(".")
        if not (cookie.isascii() and expiry.isdigit()):
            return False
        return hmac.compare_digest(signature, self._signature(expiry)) and now.timestamp() < int(expiry)

    def form_token(self, cookie: str) -> str:
        """Another site can make a browser send its cookie, but cannot read this from a page."""
        return self._signature(f"form of {cookie}")

    def _signature(self, message: str) -> str:
        return hmac.new(self.token.encode(), message.encode(), "sha256").hexdigest()
