"""The nearest changes that give a line. Each is offered only once its line has passed the check."""
