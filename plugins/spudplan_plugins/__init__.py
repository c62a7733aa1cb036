"""The built-in algorithms, a folder per kind. They are reached through entry points only."""
