// `var` with several names splits, and each gets a type.
var a = 1, b, c = "hi";
b = true;
c
