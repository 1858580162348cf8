"""A private certificate authority, made for one test."""

import secrets
import ssl

import trustme

from deploy.certificate import Certificate


class Authority:
    """As real ones do, it signs through an intermediate, so a server has a chain to present."""

    def __init__(self, folder):
        self._folder, root = folder, trustme.CA()
        self._signer = root.create_child_ca()
        self.file = folder / f"ca-{secrets.token_hex(4)}.pem"
        root.cert_pem.write_to_path(self.file)
        self.context = ssl.create_default_context(cafile=self.file)

    def issue(self, *hosts, **options):
        issued, stem = self._signer.issue_cert(*hosts, **options), self._folder / secrets.token_hex(4)
        certificate = Certificate(stem.with_suffix(".crt"), stem.with_suffix(".key"))
        certificate.chain.write_bytes(b"".join(pem.bytes() for pem in issued.cert_chain_pems))
        issued.private_key_pem.write_to_path(certificate.key)
        return certificate


def tls_options(certificate):
    return ["--tls-cert", str(certificate.chain), "--tls-key", str(certificate.key)]
