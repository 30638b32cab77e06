"""Whom a client of the API gives its token to."""

import ipaddress
import ssl
from urllib.parse import urlsplit

from config.endpoint import Endpoint
from config.errors import InputError

_NO_CHECK_TIME = 0x200000  # OpenSSL's X509_V_FLAG_NO_CHECK_TIME, which the ssl module has no name for.


def trust_for(endpoint: Endpoint) -> ssl.SSLContext:
    """Raises InputError for an address that would carry the token in clear."""
    try:
        parts = urlsplit(endpoint.url)
    except ValueError:
        parts = urlsplit("")
    if parts.scheme not in ("http", "https") or not parts.hostname or "@" in parts.netloc:
        raise InputError("Expected an address such as https://192.168.1.10:8470, with no login in it")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    if parts.scheme == "http":
        if not _is_loopback(parts.hostname):
            raise InputError(f"Expected https:// for {parts.hostname}: beyond loopback, tokens and PINs need TLS")
    elif endpoint.certificate is None:
        context.load_default_certs()
    else:
        try:
            context.load_verify_locations(cadata=endpoint.certificate)
        except (ssl.SSLError, ValueError, TypeError) as error:
            raise InputError("Expected the daemon's certificate as PEM, like tls.crt in its data folder") from error
        context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
        # An authority vouches for many, so names and dates must be right. Any other certificate is the daemon's own,
        # and only the holder of its key can show it: under any address, and whatever the ship's clock says.
        if endpoint.is_local or not context.get_ca_certs():
            context.check_hostname = False
            context.verify_flags |= _NO_CHECK_TIME
    return context


def why_not(url: str, error: BaseException | None) -> str:
    while error and not isinstance(error, ssl.SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"The certificate of {url} is not trusted ({error.verify_message}); give its tls.crt as --certificate"
    return f"No daemon answers at {url}"


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
