"""How to go about a goal. A mistake here can cost time or a decision, but never yields a `valid`.

A constraint's own tactic is the class `Own` in the module of its name. Without one it gets the
general `Tactic`, which works on its basic facts.
"""
