exports.keep = (v) => v;
module.exports.drop = () => 'safe';
