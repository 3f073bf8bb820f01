import { Controller, Get, Query, Res } from '@nestjs/common';
import { DataSource } from 'typeorm';

@Controller()
export class Items {
  constructor(private readonly db: DataSource) {}

  @Get()
  list(@Query('name') name: string, other: string, @Res() res) {
    this.db.query(`select ${other}`, [name]);
    this.db.query(`select ${name}`); // want sql-injection
    this.db.createQueryBuilder().where('a = :name', { name }).orderBy(name); // want sql-injection
    res.redirect(name); // want open-redirect
  }
}
