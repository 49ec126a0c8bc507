// Stuck, as its typing foretells: `ghost` has no value.
var a = 1;
a = ghost
