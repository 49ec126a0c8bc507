var x = 2;

//$ run --json --view sos
//= {"result": "2", "steps": 2}
