const HEADERS = { 'Content-Type': 'text/event-stream', Connection: 'keep-alive' };
exports.openStream = (res) => res.writeHead(200, HEADERS);
exports.push = (res, text) => line(res, text);
function line(out, text) {
  out.write(text + '\n');
}
exports.reply = (res, type, body) => {
  res.setHeader('Content-Type', type);
  res.end(body);
};
