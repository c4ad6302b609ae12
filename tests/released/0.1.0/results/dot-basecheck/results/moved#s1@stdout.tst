energy 1.6
