export default function echo(req, res) {
  res.status(200).send(req.query.a); // want xss
}
