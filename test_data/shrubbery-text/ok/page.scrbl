#lang rhombus/scribble/manual

@title{Pruning}

Cut above a bud; an unmatched } is text.
  @itemlist(@item{Dead wood
                  first},
            @item{Then crossings})
@// A note for editors.
Done.
