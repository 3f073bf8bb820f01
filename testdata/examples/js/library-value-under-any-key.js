// A name is not guessed to hold what was read from a library value under a computed key.
const app = require('express')();
const settings = {};
app.post('/', (req) => {
  const file = req.files.avatar;
  settings[process.env.TO] = file[process.env.FROM];
  eval(settings.template.name);
  eval(req.files.photos[0].name); // want code-injection
  for (const photo of req.files.photos) eval(photo.name); // want code-injection
});
