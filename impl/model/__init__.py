"""What a question is made of: a table in exact numbers, a team's terms, a notion and a payment scheme."""
