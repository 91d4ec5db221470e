"""Results for people: in a terminal, a spreadsheet, a page or a plot."""
