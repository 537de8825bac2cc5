(plot (tree oak 0x1F (age 3)) a\ b "tall\n" [1 2] (fallow) ((f x) y))
