#lang rhombus

def dry = #true
