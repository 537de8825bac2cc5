Oaks  grow   
@em( 1,2 ){slowly}.
@block(
      sow( 1 )
)