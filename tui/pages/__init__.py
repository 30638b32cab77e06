"""The pages, in the order of their keys. A new one is a module here and a line below."""

from tui.page import Page
from tui.pages import alerts, damage, departure, doors, duties, limits, logbook, motion, overview, sensors, stability

PAGES: tuple[type[Page], ...] = (
    overview.OverviewPage,
    stability.StabilityPage,
    departure.DeparturePage,
    doors.DoorsPage,
    motion.MotionPage,
    alerts.AlertsPage,
    duties.DutiesPage,
    logbook.LogbookPage,
    sensors.SensorsPage,
    limits.LimitsPage,
    damage.DamagePage,
)
