"""To be folded into the statements, once their promises are in contracts."""

FAIR = "some payments are envy-free"
