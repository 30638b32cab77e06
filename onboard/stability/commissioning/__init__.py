"""What `onboard check` finds out about a ship before she is relied on, and the part of it that every result carries."""
