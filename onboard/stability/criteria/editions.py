"""The texts that the damage criteria are taken from."""

from config.rule_sets import rule_sets

A265 = rule_sets()["a265"].edition
HSC = rule_sets()["hsc"].edition
