var x = x

//$ check
//? 1
//~ used before it is declared
