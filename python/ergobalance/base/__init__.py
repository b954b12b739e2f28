"""What everything else builds on: errors, findings, fields, units and exact numbers."""
