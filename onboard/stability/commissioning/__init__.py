"""What `onboard check` finds out about a ship before she is relied on."""
