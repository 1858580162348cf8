"""Sessions, languages and redirects."""

from datetime import UTC, datetime

import pytest

from dashboards.pages.language import preferred
from dashboards.pages.links import local
from dashboards.pages.session import LIFETIME, Sessions

NOW = datetime(2026, 3, 2, tzinfo=UTC)


def test_a_session_ends_with_its_lifetime_or_its_token():
    sessions = Sessions("token")
    cookie = sessions.begin(NOW)
    assert sessions.is_valid(cookie, NOW + LIFETIME / 2)
    assert not sessions.is_valid(cookie, NOW + LIFETIME)
    assert not Sessions("another").is_valid(cookie, NOW)


@pytest.mark.parametrize("spoil", ["", "token", "9{}", "{}0", "²{}", "{}é"])
def test_a_spoilt_cookie_is_no_session(spoil):
    sessions = Sessions("token")
    assert not sessions.is_valid(spoil.format(sessions.begin(NOW)), NOW)


@pytest.mark.parametrize(
    ("header", "language"),
    [
        ("en-GB,en;q=0.9,zh;q=0.8", "en"),
        ("zh-Hans-CN,en", "zh"),
        ("zh;q=0.5, EN;q=0.7", "en"),
        ("de,en;q=0.1", "en"),
        ("en;q=0", "zh"),
        ("fr,enm", "zh"),
        ("", "zh"),
    ],
)
def test_the_preferred_language(header, language):
    assert preferred(header) == language


@pytest.mark.parametrize("url", ["//site.invalid", "/\\site.invalid", "/\t/site.invalid", "https://site.invalid", ""])
def test_a_redirect_stays_in_the_service(url):
    assert local(url) == "/"
