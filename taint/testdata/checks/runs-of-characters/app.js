function escape(text) {
  let out = '';
  let from = 0;
  for (let i = 0; i < text.length; i++) {
    if (text.charAt(i) === '<') {
      out += text.slice(from, i) + '&lt;';
      from = i + 1;
    }
  }
  return out + text.slice(from);
}

require('express')().get('/:name', (req, res) => {
  res.send('<p>' + escape(req.params.name));
  res.send(`<p title="${escape(req.params.name)}">`); // want xss
});
