"""spudplan against general solvers and published optima. Run with `make bench`."""
