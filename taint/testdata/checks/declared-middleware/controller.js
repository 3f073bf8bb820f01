const Pet = require('mongoose').model('Pet', {});
const byOwner = (filter) => Pet.find({ owner: filter.owner });
exports.search = async (req, res) => res.json(await byOwner(req.body));
