module.exports = {
  find(req, res) {
    sails.sendNativeQuery('select * from note where id = $1', [req.param('id')]);
    sails.sendNativeQuery('select * from note where id = ' + req.allParams().id); // want sql-injection
    res.redirect(req.query.to); // want open-redirect
  },
};
