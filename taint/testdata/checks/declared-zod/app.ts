import express from "express";
import mongoose from "mongoose";
import { execSync } from "child_process";
import { Job, Named } from "./schemas";

const app = express(), Jobs = mongoose.model("Job", {});

app.post("/fields", async (req, res) => {
  const { name, note, speed, owner, tags, loose, either, size, decoded, filter } = await Job.parseAsync(req.body);
  execSync(`run ${name} ${speed} ${owner.id} ${size} ${tags.join(" ")}`);
  tags.forEach((tag) => execSync("run " + tag));
  execSync("run " + note); // want command-injection
  execSync("run " + loose); // want command-injection
  execSync("run " + either); // want command-injection
  execSync("run " + decoded); // want command-injection
  Jobs.find({ $where: `this.mail == '${owner.mail}'` }); // want nosql-injection
  Jobs.find({ note });
  Jobs.find({ note: filter }); // want nosql-injection
});

function start(job) {
  execSync("run " + job.name);
  execSync("run " + job.note); // want command-injection
}
function stop(job) {
  execSync("stop " + job.name); // want command-injection
}
app.post("/helpers", (req, res) => {
  const result = Job.safeParse(req.body);
  execSync("run " + req.body.name); // want command-injection
  if (!result.success) return res.sendStatus(400);
  start({ ...result.data, at: 1 });
  stop(result.data);
  execSync("run " + req.body.name);
  execSync("run " + req.body.flag); // want command-injection
  execSync("run " + req.body.other); // want command-injection
});
app.post("/unchecked", (req, res) => stop(req.body));

app.post("/swallowed", (req, res) => {
  try { Named.parse(req.body); } catch { res.status(400); }
  execSync("run " + req.body.name); // want command-injection
});
app.post("/not-awaited", (req, res) => {
  Named.parseAsync(req.body);
  execSync("run " + req.body.name); // want command-injection
});
app.post("/changed", (req, res) => {
  const job = Named.parse(req.body);
  job.name = req.query.name;
  execSync("run " + job.name); // want command-injection
});

const read = (schema, data) => schema.parse(data);
app.post("/read", (req, res) => {
  execSync("run " + read(Named, req.body).name);
  execSync("run " + read(Job, req.query).note); // want command-injection
});

const validate = (schema) => (req, res, next) => {
  const result = schema.safeParse(req.body);
  if (result.success === false) return next(result.error);
  req.body = result.data;
  next();
};
const whole = (schema) => async (req, res, next) => {
  try {
    await schema.parseAsync({ body: req.body, query: req.query });
    return next();
  } catch (error) {
    res.status(400).json(error);
  }
};
app.post("/middleware", validate(Job), (req, res) => {
  execSync("run " + req.body.name);
  execSync("run " + req.body.note); // want command-injection
  execSync("run " + req.query.name); // want command-injection
});
app.post("/whole", whole(require("zod").object({ query: Named })), (req, res) => {
  execSync("run " + req.query.name);
  execSync("run " + req.body.name); // want command-injection
});

const part = (schema, name) => (req, res, next) => (schema.safeParse(req[name]).success ? next() : res.sendStatus(400));
app.post("/part", part(Named, "query"), (req, res) => {
  execSync("run " + req.query.name);
  execSync("run " + req.body.name); // want command-injection
});

const restart = (job) => execSync("restart " + job.name); // want command-injection
app.post("/merged", (req, res) => {
  const job = Named.parse(req.body);
  Object.assign(job, req.query);
  restart(job);
});
