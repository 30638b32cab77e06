"""Damage stability on the watch: the rule cases kept current, water in compartments, and where a flooding ends."""
