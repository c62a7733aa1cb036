"""For plugin authors and benchmarks: starter packages, conformance cases, synthetic campaigns."""
