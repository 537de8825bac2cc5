#lang rhombus/scribble/manual

It's @bold{dry} today (again.
