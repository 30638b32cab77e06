"""What FastAPI cannot see of the API: the token, the gate's answers, and the shape of the errors and the state."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi

from onboard.service.gate import HEALTH_PATH

_TEXT, _FLAG, _OBJECT = {"type": "string"}, {"type": "boolean"}, {"type": "object"}
_FIGURE = {"type": ["number", "null"]}

_ALWAYS = {
    "401": "The token is missing, wrong or revoked",
    "422": "The request is refused",
    "503": "The watch has stalled or is starting again, or the work could not be done",
}
_OF_COMMANDS = {
    "403": "The token is read-only; or the PIN is missing or wrong, or its owner may not do this",
    "408": "The body did not arrive in time",
    "413": "The body is too large",
    "429": "Too many wrong PINs; Retry-After gives the seconds to wait",
}
_OF_NAMES = {"404": "The name in the path is empty or has a '/'"}


def _having(**properties: Any) -> dict[str, Any]:
    """Later versions may add keys."""
    return {"type": "object", "required": list(properties), "properties": properties}


def _each(schema: dict[str, Any]) -> dict[str, Any]:
    return {"type": "object", "additionalProperties": schema}


def _list(schema: dict[str, Any]) -> dict[str, Any]:
    return {"type": "array", "items": schema}


def _one_of(*words: str) -> dict[str, Any]:
    return {"type": "string", "enum": list(words)}


_ERROR = {"type": "object", "required": ["detail"], "properties": {"detail": _TEXT, "fields": _each(_TEXT)}}
_PRIORITY = _one_of("emergency", "alarm", "warning", "caution")
_STATE = _having(
    ship=_TEXT,
    time={"type": "string", "format": "date-time"},
    mode=_one_of("harbour", "sea"),
    signals=_each(
        _having(
            value={"type": ["number", "boolean", "null"]},
            quality=_one_of("good", "stale", "bad", "missing"),
            age_s=_FIGURE,
        )
    ),
    sources=_each(_having(status=_one_of("waiting", "ok", "lost"))),
    doors=_each(_having(state=_one_of("secured", "unsecured", "open", "unknown"))),
    stability=_having(verdict=_one_of("pass", "fail", "not-assessed")),
    motion=_having(rms_g=_FIGURE, a100_g=_FIGURE, peak_g=_FIGURE, allowable_speed_kn=_FIGURE),
    alerts=_list(_having(id=_TEXT, priority=_PRIORITY, active=_FLAG, acknowledged=_FLAG, text=_TEXT, clause=_TEXT)),
    logbook=_having(last_seq={"type": "integer"}, last_hash=_TEXT, unwritten={"type": "integer"}),
)
_STATE["properties"] |= {"duties": _list(_having(id=_TEXT, status=_TEXT)), "duties_tag": _TEXT}
_STATE["anyOf"] = [{"required": ["duties"]}, {"required": ["duties_tag"]}]


def description_of(app: FastAPI) -> dict[str, Any]:
    """It is made from the routes, so that a new one is described with no more said."""
    document = get_openapi(title=app.title, version=app.version, routes=app.routes)
    components = document["components"]
    for unused in ("HTTPValidationError", "ValidationError"):
        components["schemas"].pop(unused, None)
    components["schemas"] |= {"Error": _ERROR, "State": _STATE}
    about = "The token in daemon.json; or for GET alone, one from `onboard token add`"
    components["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer", "description": about}}
    document["security"] = [{"token": []}]
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            if path == HEALTH_PATH:
                operation["security"] = []
            else:
                _describe_answers(path, method, operation["responses"])
    return document


def _describe_answers(path: str, method: str, answers: dict[str, Any]) -> None:
    errors = _ALWAYS | (_OF_COMMANDS if method != "get" else {}) | (_OF_NAMES if "{" in path else {})
    for status, meaning in sorted(errors.items()):
        answers[status] = {"description": meaning, "content": {"application/json": {"schema": _named("Error")}}}
    done = answers.get("200", {}).get("content", {}).get("application/json")
    if done is not None and not done.get("schema"):
        done["schema"] = _named("State") if path == "/api/v1/state" else _OBJECT


def _named(schema: str) -> dict[str, str]:
    return {"$ref": f"#/components/schemas/{schema}"}
