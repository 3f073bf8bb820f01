const express = require("express");
const AWS = require("aws-sdk");
const { S3Client, GetObjectCommand } = require("@aws-sdk/client-s3");
const { Storage } = require("@google-cloud/storage");
const app = express();

app.get("/objects", async (req, res) => {
  const Key = req.query.name;
  res.send((await new AWS.S3().getObject({ Key }).promise()).Body);
  res.send(await (await new S3Client().send(new GetObjectCommand({ Key }))).Body.transformToString());
  const file = new Storage().bucket("b").file(Key);
  res.send((await file.download())[0]);
  res.send("<p>" + file.name); // want xss
});

module.exports = (options) => {
  app.get("/given", (req, res) => options.client.hgetall(req.query.name, (err, entry) => res.send(entry.html)));
};
