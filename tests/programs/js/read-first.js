var a; var b = a; var c; a = 1

//$ check --json
//? 1
//= {"ok": false, "types": null}
//~ read-first.js:1:26
//~ Γ ⊢ a : ref<number>
//$ derive --typing
//? 1
//~ ASSIGN_TYPE ✗
//$ run --json
//= {"status": "done"}
