const mongoose = require('mongoose');

exports.Comment = mongoose.model('Comment', new mongoose.Schema({ text: String, votes: Number, kind: { type: String, enum: ['a'] } }));
exports.Page = mongoose.model('Page', new mongoose.Schema({ text: String, title: String }));
