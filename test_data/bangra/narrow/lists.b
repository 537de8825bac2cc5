plot
    trees oak elm ash yew alder birch cherry damson elder fir
    sow (row north east) (depth two inches under the soil and straw) now
