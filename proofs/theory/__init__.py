"""What theorems are stated and proved with: notation, definitions, tactics and lemmas."""
