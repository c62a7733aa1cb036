"""Sweeps of scenarios, on the local cores or on a Dask cluster."""
