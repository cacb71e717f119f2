"""Helpers for tests that talk to a real trawld."""
