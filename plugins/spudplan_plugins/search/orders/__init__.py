"""Annealing on the order in which the dispatcher books, and on which optional wells it drills.

A move on the queues changes one step at a time. Here a well or a site moves with all its steps,
and the dispatcher finds their resources anew. It needs no knowledge of any rule.
"""
