"""Annealing on the queues and routes themselves, with dates kept up to date move by move."""
