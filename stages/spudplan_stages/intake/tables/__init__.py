"""What each of a campaign's tables means, and what may be wrong with it."""
