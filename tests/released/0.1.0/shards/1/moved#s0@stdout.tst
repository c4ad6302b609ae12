energy 1.5
