"""Planning the rest of a campaign from what has happened, close to the adopted plan."""
