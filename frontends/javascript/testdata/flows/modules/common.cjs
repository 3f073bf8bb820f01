module.exports = { member: (v) => v };
