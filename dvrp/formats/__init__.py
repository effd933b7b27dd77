"""Files in and out, the benchmark suites, and generated days."""
