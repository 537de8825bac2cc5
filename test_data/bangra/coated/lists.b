plot north
    tree oak # by the gate
    fallow;
    \ a b
