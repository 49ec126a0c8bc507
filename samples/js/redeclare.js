// Declaring a name again leaves its value alone.
var x = true;
var x;
x
