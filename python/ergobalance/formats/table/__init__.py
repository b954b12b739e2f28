"""The task table, as people really keep it."""
