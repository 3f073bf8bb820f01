const { DataTypes, Model, Sequelize } = require('sequelize');
const { readFileSync } = require('fs');

const sequelize = new Sequelize();
const Song = sequelize.define('song', { file: DataTypes.STRING, plays: { type: DataTypes.INTEGER } });
class Band extends Model {}
Band.init({ logo: DataTypes.TEXT, home: DataTypes.TEXT, site: DataTypes.TEXT }, { sequelize });

require('express')()
  .post('/a', (req) => Song.create({ file: req.body.file, plays: req.body.plays }))
  .post('/b', async (req) => {
    const band = await Band.findByPk(req.params.id);
    band.logo = req.body.logo;
    await band.save();
    await band.update({ site: req.body.site });
  })
  .get('/c', async () => {
    const song = await Song.findOne();
    readFileSync(song.plays);
    readFileSync(song.get('file')); // want path-traversal
    for (const band of await Band.findAll()) {
      readFileSync(band.toJSON().home);
      readFileSync(band.logo); // want path-traversal
      readFileSync(band.site); // want path-traversal
    }
  });
