const main = require('./main');
exports.viaMain = (v) => main.keep(v);
