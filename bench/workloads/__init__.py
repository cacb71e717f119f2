"""Builds the pattern lists and texts that the benchmarks run on."""
