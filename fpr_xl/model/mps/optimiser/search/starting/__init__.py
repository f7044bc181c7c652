"""Schedules to start a search from."""
