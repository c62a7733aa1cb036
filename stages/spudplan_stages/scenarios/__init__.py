"""What-if scenarios: how they are stated, how they change a campaign, and how they compare."""
