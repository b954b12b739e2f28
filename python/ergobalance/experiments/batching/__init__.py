"""Many files, settings and seeds in one go, on this machine or a cluster."""
