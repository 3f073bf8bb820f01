(function (root, factory) {
  if (typeof define === 'function' && define.amd) define(['./named'], factory);
  else if (typeof module === 'object') module.exports = factory(require('./named'));
  else root.Umd = factory(root.Named);
})(this, function (named) {
  return { keep: named.keep };
});
