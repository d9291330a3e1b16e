"""From a truss to an engineer's answer: solves it, checks the answer, and puts what it finds into words."""
