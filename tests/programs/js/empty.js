

//$ run --json --view sos
//= {"status": "done", "steps": 0, "result": null}
