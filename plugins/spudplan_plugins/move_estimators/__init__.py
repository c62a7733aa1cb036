"""Move estimators: how long a rig takes from site to site."""
