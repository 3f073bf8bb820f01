require('express')().get('/', (req) => {
  const { name, at } = req.query;
  require('fs').rmSync(name.slice(`${at}`)); // want path-traversal
});
