var a = 1e21, b = 0.000001, c = 0x10, d = 'it\'s "x"', $e = -1.50
var f
$e

//$ run --json
//= {"result": "-1.5", "store": {"$e": "-1.5", "a": "1e+21", "b": "0.000001", "c": "16", "d": "\"it's \\\"x\\\"\"", "f": "undefined"}}
