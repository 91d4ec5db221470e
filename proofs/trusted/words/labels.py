"""Labels of promises."""

LEAST, NO_CYCLE = "the payments are the least", "there is no cycle if any payments work"


AGREES, RELIEF = "the arcs agree with the definition", "an arc is the envy, less the item dropped"
