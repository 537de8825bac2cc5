(plot north (tree oak) (fallow) [a b] ((c d) e))
