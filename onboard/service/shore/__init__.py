"""The two ends of the link ashore."""
