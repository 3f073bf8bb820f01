exports.later = function later(f) { f(); };
