import atexit
import gc

from onboard.cli.shared import Data, Json, show


def status(data: Data, as_json: Json = False) -> None:
    """Print the state of a running daemon."""
    from config.endpoint import Endpoint
    from config.glance import state_at
    from onboard.reports.state_text import state_report

    atexit.register(gc.freeze)  # Python's last collection would take a seventh of the whole time.
    show(state_at(Endpoint.read(data), timeout_s=5), as_json, state_report)
