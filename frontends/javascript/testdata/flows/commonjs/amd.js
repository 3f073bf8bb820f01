define(['./named', 'exports'], function (named, exports) {
  exports.keep = named.keep;
});
