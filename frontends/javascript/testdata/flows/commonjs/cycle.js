const main = require('./main');
exports.viaParent = (v) => module.parent.exports.keep(v);
exports.viaMain = (v) => main.keep(v);
