"""A search for a plan that keeps tight rules, whatever it costs: min-conflicts with weights.

On the queues nothing overlaps, and an activity that doesn't fit makes all behind it late. Here each
keeps its own dates and may overlap others, so a conflict stays where it arose. An activity in
conflict moves to where it overlaps least, and an overlap that lasts weighs ever more.

Its plans are dispatched afterwards, so a rule that it doesn't know is still kept.
"""
