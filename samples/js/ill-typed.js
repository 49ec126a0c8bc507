// Ill-typed, yet it runs: a type system refuses some safe programs.
var x = 1;
x = "one";
x
