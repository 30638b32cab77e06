"""The ship's certificate: the one in the data folder, or else a new one that she signs herself."""

import ipaddress
import socket
import ssl
from datetime import UTC, datetime
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from config.endpoint import CERTIFICATE_NAME, TLS_KEY_NAME
from config.errors import InputError
from config.files import read_bytes, replacing

# RFC 5280 4.1.2.5: no expiry. Nobody is there to renew it, and the clock may be years out.
_FROM, _UNTIL = datetime(1970, 1, 1, tzinfo=UTC), datetime(9999, 12, 31, 23, 59, 59, tzinfo=UTC)


def server_tls(folder: Path, address: str) -> tuple[ssl.SSLContext, str]:
    """With the certificate as PEM."""
    certificate, key = folder / CERTIFICATE_NAME, folder / TLS_KEY_NAME
    if not certificate.exists():
        if key.exists():
            raise InputError(f"{certificate}: missing; put it back, or remove {key.name} to have new ones made")
        _make(certificate, key, address)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(certificate, key, password="")
        own = x509.load_pem_x509_certificate(read_bytes(certificate))
    except (OSError, ValueError) as error:
        raise InputError(
            f"{certificate}: expected a PEM certificate, and in {key.name} its key without a passphrase; "
            "remove both to have new ones made"
        ) from error
    return context, own.public_bytes(serialization.Encoding.PEM).decode()


def _make(certificate: Path, key_path: Path, address: str) -> None:
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, "onboard")])
    hosts = dict.fromkeys(each for each in ("onboard", "localhost", socket.gethostname()) if each.isascii())
    addresses = dict.fromkeys(map(ipaddress.ip_address, ("127.0.0.1", "::1", address)))
    names = [*map(x509.DNSName, hosts), *(x509.IPAddress(each) for each in addresses if not each.is_unspecified)]
    signed = (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number(), _FROM, _UNTIL)
        .add_extension(x509.SubjectAlternativeName(names), critical=False)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    with replacing(key_path, 0o600) as file:
        file.write(key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()))
    with replacing(certificate) as file:
        file.write(signed.public_bytes(pem))
