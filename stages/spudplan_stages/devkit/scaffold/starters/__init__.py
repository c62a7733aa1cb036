"""A small working plugin of each kind. `spudplan plugins new` copies one and renames it."""
