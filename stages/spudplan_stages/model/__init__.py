"""The campaign and its rules: tables, settings, and the model that every solver shares."""
