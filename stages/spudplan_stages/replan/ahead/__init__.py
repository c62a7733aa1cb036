"""The work that is left, as an ordinary oilfield with limits of its own."""
