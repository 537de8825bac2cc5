plot
    (a b;c d;)
