exports = module.exports = (v) => v;
