survey 2026
# A line and its children are one list.
plot north
    tree oak 12.5 0x1F
    tree "wych elm" -3 1e3
    fallow;
    \ fenced 'south
gate'
plot south; plot east
/// plot west
    tree ash
(beds [a b] {c; d} \ row 1
                       row 2
 last)
total \
    010 nan a\ b,c "\xff\x41"
