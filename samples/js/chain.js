// An assignment is an expression, and has a value.
var x, y;
x = y = 2.5
