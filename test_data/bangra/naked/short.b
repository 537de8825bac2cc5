(plot
    (tree (oak 3) (elm 4)
        (water (can 2)))
    (notes (the north wall needs mending before the frost) soon))
