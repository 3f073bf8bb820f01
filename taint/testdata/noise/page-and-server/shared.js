exports.look = { colour: "red" };
