@section(
 ~tag: "oaks"
){Oaks}
They grow @em(1,
              2){slowly}.
@example(fun age(tree): tree.rings)
