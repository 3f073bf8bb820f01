import { exec } from "child_process";
import Router from "koa-router";
import { Model } from "sequelize-typescript";

class User extends Model {
  rename(name: string) {
    exec(name); // want command-injection
  }
}

class Folder {
  rename(name: string) {
    exec(name);
  }
}

new Router().post("/", async (ctx) => (await User.findByPk(1)).rename(ctx.query.name));
