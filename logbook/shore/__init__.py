"""The logbook's copy ashore: the messages, the copy, and the fleet's folder."""
