"""A tank known by its sounding table."""

import math

import numpy as np

from config import ship as schema
from config.booklet_table import Table
from onboard.stability.tanks import Liquid, Tank


class TabledTank(Tank):
    def __init__(self, described: schema.Tank, lpp_m: float, table: Table) -> None:
        super().__init__(described, lpp_m)
        self.table = table
        self._even_trim_m = min(max(0.0, table.trims_m[0]), table.trims_m[-1])
        self._even = page = dict(table.page(self._even_trim_m))
        # An empty tank is often printed with noughts for its centre, which would draw a little liquid aft.
        wet = int((page["volume_m3"] > 0).argmax())
        if not page["lcg_m"][:wet].any():
            for column in ("lcg_m", "tcg_m", "vcg_m"):
                page[column] = np.r_[np.full(wet, page[column][wet]), page[column][wet:]]
        self.capacity_m3 = max(float(each["volume_m3"][-1]) for each in table.pages)
        self.height_m = float(page["sounding_m"][-1])
        # A full tank is printed with no inertia, but it keeps its free surface until the liquid meets the top.
        self._inertia_m4 = page["inertia_m4"].copy()
        full = int(page["volume_m3"].argmax())
        if self._inertia_m4[full] == 0:
            self._inertia_m4[full:] = self._inertia_m4[full - 1]

    @property
    def corrects_soundings(self) -> bool:
        return super().corrects_soundings or len(self.table.trims_m) > 1

    def volume_at(self, sounding_m: float) -> float:
        soundings, volumes = self._even["sounding_m"], self._even["volume_m3"]
        if soundings[0] > 0:  # A table may leave out the row for the empty tank.
            soundings, volumes = np.append(0, soundings), np.append(0, volumes)
        return float(np.interp(sounding_m, soundings, volumes))

    def volume_when_inclined(self, sounding_m: float, heel_deg: float, trim_m: float) -> float:
        """A table with trims has its own correction for trim. Otherwise the surface tilts about its centre."""
        by_trim = len(self.table.trims_m) > 1
        if self._gauge:
            x_m, y_m = self._surface_centre(sounding_m)
            sounding_m += (self._gauge[1] - y_m) * math.tan(math.radians(heel_deg))
            if not by_trim:
                sounding_m += (self._gauge[0] - x_m) * (trim_m - self._even_trim_m) / self._lpp_m
        if not by_trim:
            return self.volume_at(sounding_m)
        page = self.table.page(trim_m)
        return float(np.interp(sounding_m, page["sounding_m"], page["volume_m3"]))

    def liquid(self, volume_m3: float) -> Liquid:
        page = self._even
        columns = (page["sounding_m"], page["lcg_m"], page["tcg_m"], page["vcg_m"], self._inertia_m4)
        return Liquid(*(float(np.interp(volume_m3, page["volume_m3"], column)) for column in columns))

    def _surface_centre(self, sounding_m: float) -> tuple[float, float]:
        """That of a layer round the surface, thick enough that the table's rounding does not show."""
        volume_m3, layer_m3 = self.volume_at(sounding_m), 0.1 * self.capacity_m3
        low_m3, high_m3 = max(volume_m3 - layer_m3, 0.0), min(volume_m3 + layer_m3, self.capacity_m3)
        low, high = self.liquid(low_m3), self.liquid(high_m3)
        return (
            (high.lcg_m * high_m3 - low.lcg_m * low_m3) / (high_m3 - low_m3),
            (high.tcg_m * high_m3 - low.tcg_m * low_m3) / (high_m3 - low_m3),
        )
