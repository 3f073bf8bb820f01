const helper = require('./helper');

function hidden() {}
class Client { send() { hidden(); } }

module.exports = {
  Client,
  deep: { er: { nested() {} } },
  open() { return { returned() {} }; },
  connect(done) { helper.later(() => done(null, { handed() {} })); },
};
