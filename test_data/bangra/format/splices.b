plot
sow oak \
        elm;
tend
    water
 \ weed;
