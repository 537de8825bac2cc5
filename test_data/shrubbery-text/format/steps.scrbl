@itemlist(
 @item{Oaks
  grow.},
 @item{Elms too.}
)
@// shrub: skip
@grid( 1,0 )
@//{shrub: off}
@grid( 0,1 )
@// shrub: on
@sow( 1 )
