"""Estimators: how long each crew takes for each well."""
