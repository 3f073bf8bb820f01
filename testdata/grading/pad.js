exports.pad = (text) => text + ' ';
