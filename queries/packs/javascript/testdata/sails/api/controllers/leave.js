module.exports = {
  inputs: { to: { type: 'string' }, page: { type: 'number' } },
  async fn(inputs) {
    this.res.redirect(inputs.page);
    this.res.redirect(inputs.to); // want open-redirect
    this.res.redirect(this.req.query.to); // want open-redirect
  },
};
