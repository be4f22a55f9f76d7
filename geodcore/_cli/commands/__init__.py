"""One file for each of the command's verbs, and what they share."""
