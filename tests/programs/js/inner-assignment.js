var a; var b = a = "s"; var a = b; var n

//$ check --json
//= {"types": {"a": "ref<string>", "b": "ref<string>", "n": "ref<undefined>"}}
