const path = require('node:path');
const { keep, drop } = require('./named');
const whole = require('./folder');
const umd = require(path.join(__dirname, 'umd.js'));
const cycle = require('./cycle');

sink(keep(source())); // want flow
sink(drop(source()));
sink(whole(source())); // want flow
sink(umd.keep(source())); // want flow
sink(require('./amd').keep(source())); // want flow
sink(require(`./plugins/${process.argv[2]}`).keep(source())); // want flow
exports.keep = keep;
sink(cycle.viaParent(source())); // want flow
sink(cycle.viaMain(source())); // want flow
require('lib').run(source()); // want flow
