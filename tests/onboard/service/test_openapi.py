"""schemathesis against our own daemon on loopback. For a longer run, see docs/development.md."""

import os

import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.specs.openapi import checks

from logbook.backup import verify_file
from onboard.service.routes import logbook
from tests.support.service import with_daemon
from tests.support.ships import wired_ship

EXAMPLES = int(os.environ.get("API_EXAMPLES", "0"))
# Not that all valid input is accepted: whether a command is refused depends on the ship and her state.
CHECKS = (
    schemathesis.checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
    checks.negative_data_rejection,
)


def test_the_description_is_true_to_the_routes(tmp_path, monkeypatch):
    async def errand(*arguments):
        return {}

    if not EXAMPLES:  # Each is a process of its own, and has its own tests.
        monkeypatch.setattr(logbook, "run_errand", errand)

    def use(running):
        document = running.http.get(f"{running.url}/openapi.json").json()
        schema = schemathesis.openapi.from_dict(document)
        schema.validate()
        assert document["components"]["securitySchemes"]["token"]["scheme"] == "bearer"
        # Every case has the token, so none must count on lacking it. test_access.py tries each route without.
        schema.config.generation.update(with_security_parameters=False)
        assert {"/api/v1/trends", "/api/v1/flooding/mark", "/api/v1/circumstances/{circumstance_id}"} < {
            *document["paths"]
        }
        operations = [each.ok() for each in schema.get_all_operations()]
        assert len(operations) > 40
        modes = list(schemathesis.GenerationMode)[: 2 if EXAMPLES else 1]
        for operation, mode in ((operation, mode) for operation in operations for mode in modes):
            if mode.is_negative and not (operation.body or operation.query or operation.path_parameters):
                continue  # It takes nothing that could be wrong.

            @given(operation.as_strategy(mode))
            @settings(max_examples=EXAMPLES or 2, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
            def conforms(case):
                headers = {"Authorization": f"Bearer {running.token}"}
                case.call_and_validate(running.url, headers=headers, checks=CHECKS, proxies={"no_proxy": "*"})

            conforms()
        assert not [each for each in running.state()["alerts"] if each["id"].startswith("service.")]

    with_daemon(wired_ship(tmp_path), tmp_path / "data", use)
    assert verify_file(tmp_path / "data" / "logbook.db").problem is None
