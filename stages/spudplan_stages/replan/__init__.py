"""Planning the rest of a campaign from what has happened, close to the adopted plan.

`Replanner` reads the `history`, states the work `ahead`, collects the `news`, holds what the
`freeze` and the `locks` ask for, chooses a `repair`, and restates it for the `whole_campaign`.
`editing` publishes the planner's own changes in the same way.
"""
