"""What is allowed, and which certificates will do. Nothing here listens."""

import subprocess
from datetime import UTC, datetime, timedelta

import pytest
import trustme
from cryptography.hazmat.primitives import serialization

from deploy.ports import Address
from ingest.mqtt.address import TrustError, tls_context
from tests.servers.certificates import Authority
from tests.servers.service import TIEBACK, plain_environment
from tieback.service.certificates import examine
from tieback.service.listening import Listening, choose_listening, named_address
from tieback.settings import SetupError


@pytest.fixture
def authority(tmp_path):
    return Authority(tmp_path)


@pytest.mark.parametrize("host", ["127.0.0.1", "127.0.0.2", "::1", "localhost"])
def test_loopback_needs_no_flag(host):
    assert choose_listening(host, None, None, insecure=False) == Listening(host)


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "0", "", "192.0.2.7"])
def test_beyond_loopback_needs_tls_or_the_flag(host, authority):
    with pytest.raises(SetupError, match="--tls-cert and --tls-key, or --insecure"):
        choose_listening(host, None, None, insecure=False)
    assert choose_listening(host, None, None, insecure=True) == Listening(host)
    certificate = authority.issue("site.example")
    assert choose_listening(host, certificate.chain, certificate.key, insecure=False) == Listening(host, certificate)


@pytest.mark.parametrize("command", ["up", "demo", "web"])
def test_each_command_refuses_before_it_starts_anything(tmp_path, command):
    # No machine has this address, so a broken guard still could not listen.
    arguments = [*TIEBACK, command, "--host", "192.0.2.7", "--data", tmp_path / "data"]
    done = subprocess.run(arguments, env=plain_environment(), capture_output=True, text=True, timeout=60)
    assert done.returncode == 2
    assert done.stderr.startswith("Listening on 192.0.2.7 without TLS")
    assert not (tmp_path / "data").exists()


def test_files_that_will_not_do_are_named_with_the_cause(authority, tmp_path):
    good, other = authority.issue("a.example"), authority.issue("a.example")
    rsa = authority.issue("a.example", key_type=trustme.KeyType.RSA)
    key = serialization.load_pem_private_key(good.key.read_bytes(), None)
    locked = tmp_path / "locked.pem"
    cipher = serialization.BestAvailableEncryption(b"secret")
    locked.write_bytes(key.private_bytes(serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, cipher))
    for chain, key, complaint in [
        (good.chain, None, "Give both"),
        (None, good.key, "Give both"),
        (tmp_path / "gone.crt", good.key, "gone.crt: No such file"),
        (good.chain, tmp_path / "gone.key", "gone.key: No such file"),
        (good.key, good.chain, "--tls-cert: .* holds no certificate"),
        (good.chain, good.chain, "--tls-key: .* holds no private key"),
        (good.chain, other.key, "is not the key of"),
        (good.chain, rsa.key, "is not the key of"),
        (good.chain, locked, "locked.pem is encrypted"),
    ]:
        with pytest.raises(SetupError, match=complaint):
            choose_listening("127.0.0.1", chain, key, insecure=True)


@pytest.mark.parametrize(
    ("from_day", "to_day", "is_current", "warning"),
    [(-9, 15, True, None), (-9, 13, True, "expires on"), (-9, -1, False, "expired on"), (1, 90, False, "not valid")],
)
def test_dates_only_warn(authority, caplog, from_day, to_day, is_current, warning):
    now = datetime.now(UTC)
    dates = {"not_before": now + timedelta(from_day), "not_after": now + timedelta(to_day)}
    certificate = authority.issue("site.example", "2001:db8::7", **dates)
    assert choose_listening("127.0.0.1", certificate.chain, certificate.key, insecure=False).certificate
    assert warning in caplog.text if warning else not caplog.text
    validity = examine(certificate)
    assert (validity.hosts, validity.is_current(now)) == (("site.example", "2001:db8::7"), is_current)


@pytest.mark.parametrize(
    ("bound", "certified", "public", "named"),
    [
        ("0.0.0.0", [], None, "127.0.0.1"),
        ("0.0.0.0", ["localhost", "*.example", "site.example"], None, "site.example"),
        ("0.0.0.0", ["*.site.example"], "a.site.example", "a.site.example"),
        ("192.0.2.7", ["site.example", "192.0.2.7"], None, "192.0.2.7"),
        ("192.0.2.7", [], None, "192.0.2.7"),
        ("127.0.0.1", ["site.example", "localhost"], None, "localhost"),
        ("127.0.0.1", ["site.example"], "site.example", "127.0.0.1"),
    ],
)
def test_the_address_handed_out_reaches_the_listener_by_a_certified_name(bound, certified, public, named):
    assert named_address(Address(bound, 8000), certified, public) == Address(named, 8000)


@pytest.mark.parametrize(
    ("url", "complaint"),
    [
        ("mqtt://me:hush@host?ca={ca}", "only an mqtts:// URL"),
        ("mqtts://me:hush@host?cafile={ca}", r"\?ca=FILE"),
        ("mqtts://me:hush@host?ca=", r"\?ca=FILE"),
        ("mqtts://me:hush@host?ca={ca}.gone", "cannot read .*gone: No such file"),
        ("mqtts://me:hush@host?ca={key}", "holds no certificate"),
        ("mqtts://me:hush@host?pin={key}", "holds no certificate"),
    ],
)
def test_a_url_that_misnames_whom_to_trust_is_refused(authority, url, complaint):
    with pytest.raises(TrustError, match=complaint) as caught:
        tls_context(url.format(ca=authority.file, key=authority.issue("host").key))
    assert "hush" not in str(caught.value)
