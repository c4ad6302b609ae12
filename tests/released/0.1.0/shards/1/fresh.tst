fresh 1.6
