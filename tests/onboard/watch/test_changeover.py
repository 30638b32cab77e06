"""Which fuel is in use, by the records of her changeovers."""

from onboard.watch.commands import RecordDuty
from tests.support.limits import bench_with, limit


def test_an_earlier_changeover_that_is_recorded_late_does_not_hide_the_fuel_in_use(tmp_path):
    bench = bench_with(tmp_path, ["eco"], {})
    for completed, sulphur_pct in (("7:30", 2.5), ("05:00", 0.1)):
        bench.do(RecordDuty("Chief", "fuel-changeover", fields={"completed": completed, "sulphur_pct": sulphur_pct}))
    assert [limit(bench, "sulphur-area")[key] for key in ("status", "value")] == ["fail", 2.5]
