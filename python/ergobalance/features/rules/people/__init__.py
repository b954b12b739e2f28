"""Particular people: their skills, their times and their limits."""
