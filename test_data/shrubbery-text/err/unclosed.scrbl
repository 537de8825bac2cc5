@bold{never closed
@em(1, 2
Later @em{text} is fine, but a lone @ is not.
