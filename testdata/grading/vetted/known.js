const express = require("express");
const fs = require("fs");
const { PrismaClient } = require("@prisma/client");
const config = require("./config.json");
const prisma = new PrismaClient();

express().get("/asset/:id", async (req, res) => {
  if (config.themes[req.query.theme]) fs.rmSync("/t/" + req.query.theme); // level known-value
  if (req.query.user === req.session.user) fs.rmSync("/t/" + req.query.user); // level known-value
  if (req.query.user === req.query.again) fs.rmSync("/t/" + req.query.user); // level kept
  if (await prisma.asset.findFirst({ where: { id: { not: req.query.id } } })) fs.rmSync("/t/" + req.query.id); // level kept
  const row = await prisma.asset.findUnique({ where: { id: req.params.id } });
  if (!row) return res.sendStatus(404);
  fs.rmSync("/t/" + req.params.id); // level known-value
  fs.rmSync("/t/" + req.query.name); // level kept
});
