mass 1.6
