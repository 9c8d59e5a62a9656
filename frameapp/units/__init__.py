"""Showing and reading values in the units that people work in. Everything stored is in SI."""
