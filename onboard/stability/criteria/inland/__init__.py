"""Inland vessels: UNECE TRANS/SC.3/2004/1, chapter 3 and the appendix to chapter 4."""
