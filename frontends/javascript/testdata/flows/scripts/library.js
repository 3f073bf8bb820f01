function show(text) { sink(text); } // want flow
var settings = { name: source() };
