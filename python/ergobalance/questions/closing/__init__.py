"""Closing stations of today's line: those that are named, and those that the search picks."""
