import express from "express";
import mongoose from "mongoose";
import knex from "knex";
import { PrismaClient } from "@prisma/client";
import { Model } from "sequelize";
import { getRepository } from "typeorm";

class Team extends Model {
  leave(res, to) {
    res.redirect(to); // want open-redirect
  }
}
class Desk {}
const prisma = new PrismaClient();
const Pet = mongoose.model("Pet", new mongoose.Schema({}));
const db = knex({});
const app = express();

app.post("/prisma", async (req, res) => {
  const made = await prisma.post.create({ data: { title: req.body.title } });
  res.send("<p>" + made.slug);
  res.send("<p>" + made.title); // want xss
  const changed = await prisma.post.update({ where: { id: req.body.id }, data: { seen: true } });
  res.send("<p>" + changed.slug);
});
app.post("/sequelize", async (req, res) => {
  const team = await Team.create({ name: req.body.name });
  res.send("<p>" + team.get("url") + team.toJSON().url);
  res.send("<p>" + team.get("name")); // want xss
  res.send("<p>" + team.toJSON().name); // want xss
  team.leave(res, req.body.next);
  const [found] = await Team.findOrCreate({ where: { name: req.body.name } });
  res.send("<p>" + found.url);
  const whole = await Team.create(req.body);
  res.send("<p>" + whole.url); // want xss
});
app.post("/typeorm", async (req, res) => {
  const desks = getRepository(Desk);
  const desk = await desks.save(desks.create({ label: req.body.label }));
  res.send("<p>" + desk.room);
  res.send("<p>" + desk.label); // want xss
});
app.post("/mongoose", async (req, res) => {
  const [first] = await Pet.find({}).sort(req.query.by).limit(req.query.n);
  res.send("<p>" + first.owner);
  const pet = await new Pet({ name: req.body.name }).save();
  res.send("<p>" + pet.owner);
  res.send("<p>" + pet.name); // want xss
});
app.get("/knex", async (req, res) => {
  const row = await db("pets").whereIn("id", req.query.ids).first(req.query.column);
  res.send("<p>" + row.name);
});
