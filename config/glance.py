"""One look at the daemon's state. `client.py` would take longer to import than all the rest of `onboard status`."""

import json
from contextlib import closing
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import Any
from urllib.parse import urlsplit

from config.endpoint import Endpoint
from config.errors import OnboardError
from config.trust import trust_for, why_not


def state_at(endpoint: Endpoint, timeout_s: float) -> dict[str, Any]:
    trust, address = trust_for(endpoint), urlsplit(endpoint.url)
    try:
        with closing(
            HTTPSConnection(address.netloc, timeout=timeout_s, context=trust)
            if address.scheme == "https"
            else HTTPConnection(address.netloc, timeout=timeout_s)
        ) as connection:
            connection.request("GET", "/api/v1/state", headers=endpoint.headers)
            reply = connection.getresponse()
            document = dict(json.load(reply))
    except (OSError, HTTPException, ValueError, TypeError) as error:
        raise OnboardError(why_not(endpoint.url, error)) from error
    if reply.status != HTTPStatus.OK:
        raise OnboardError(str(document.get("detail", reply.reason)))
    return document
