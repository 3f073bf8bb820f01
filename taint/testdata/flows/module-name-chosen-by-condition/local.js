exports.drop = (key) => require('fs').unlinkSync('/srv/' + key); // want path-traversal
