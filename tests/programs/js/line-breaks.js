var a =
  1,
  b
b
  = a;;
{ a = 2 } b

//$ run --json
//= {"result": "1", "store": {"a": "2", "b": "1"}}
//$ check --json
//= {"ok": true, "types": {"a": "ref<number>", "b": "ref<number>"}, "reason": null}
