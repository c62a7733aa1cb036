"""Who may reach the board: the address, the password, and the Host and Origin of each request."""

import os
import socket
from base64 import b64encode
from dataclasses import dataclass
from hmac import compare_digest
from ipaddress import ip_address
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from spudplan_stages.errors import InputError, Problem

LOOPBACK = "127.0.0.1"
PASSWORD = "PREFECT_SERVER_API_AUTH_STRING"
PUBLIC_URL = "SPUDPLAN_BOARD_URL"
"""The variable that has the address by which people reach the board, as through a proxy."""

_ON_EVERY_RESPONSE = {
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return False


@dataclass(frozen=True)
class Access:
    """Where the board listens, and what it asks of those who call."""

    host: str = LOOPBACK
    password: str | None = None
    """USER:PASSWORD"""
    public_url: str | None = None

    @classmethod
    def of(cls, host: str | None, password: str | None) -> "Access":
        host = LOOPBACK if host in (None, "localhost") else str(host)
        password = password if password and password.strip(": ") else None
        url = os.environ.get(PUBLIC_URL) or None
        if url and not (url.startswith(("http://", "https://")) and _hostname(url)):
            cause = "expected an address such as https://plans.example.org"
            raise InputError([Problem(cause, PUBLIC_URL, value=url)])
        cause = (
            "anyone who can reach this address could change the plan and the campaign. "
            f"Set {PASSWORD}=USER:PASSWORD first"
        )
        if not password and not is_loopback(host):
            raise InputError([Problem(cause, "--host", value=host)])
        if not password and url and not _is_local(_hostname(url)):
            raise InputError([Problem(cause, PUBLIC_URL, value=url)])
        return cls(host, password, url)

    def refusal(self, headers: Headers) -> Response | None:
        host, origin = headers.get("host", ""), headers.get("origin")
        if not self._is_own(_hostname(f"//{host}")):
            return PlainTextResponse(f"Unknown host. To allow it, set {PUBLIC_URL}.", 403)
        own = [f"http://{host}", f"https://{host}"]
        own += ["/".join(self.public_url.split("/")[:3])] if self.public_url else []
        if origin is not None and origin not in own:
            return PlainTextResponse("Other sites may not use the board.", 403)
        if self.password and not compare_digest(
            headers.get("authorization", "").encode(), b"Basic " + b64encode(self.password.encode())
        ):
            challenge = {"WWW-Authenticate": 'Basic realm="spudplan", charset="UTF-8"'}
            return PlainTextResponse("The board needs the password.", 401, challenge)
        return None

    def _is_own(self, name: str) -> bool:
        """Another site can point a name of its own at this machine, but not a bare address."""
        if _is_local(name) or (self.public_url and name == _hostname(self.public_url)):
            return True
        if is_loopback(self.host):
            return False
        try:
            ip_address(name)
        except ValueError:
            return name in (self.host.lower(), socket.gethostname().lower())
        return True


class Guard:
    """Middleware that answers for the board when `Access` refuses a request."""

    def __init__(self, app: ASGIApp, access: Access) -> None:
        self._app, self._access = app, access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_ON_EVERY_RESPONSE)
            await send(message)

        answering = self._access.refusal(Headers(scope=scope)) or self._app
        await answering(scope, receive, send_with_headers)


def _is_local(name: str) -> bool:
    return name == "localhost" or is_loopback(name)


def _hostname(url: str) -> str:
    try:
        return urlsplit(url).hostname or ""
    except ValueError:
        return ""
