"""What a planner without spudplan would use: general solvers, and a rule of thumb."""
