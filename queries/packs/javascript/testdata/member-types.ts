import type { Request, Response } from 'express';
import type { Pool } from 'pg';

interface Base { req: Request }
interface Context extends Base { services: Services; cache: Map<string, string> }
type Services = { pool: Pool } & { name: string };

export function direct(ctx: Context) {
  ctx.services.pool.query('select ' + ctx.req.query.a); // want sql-injection
  ctx.services.pool.query('select ' + ctx.services.name);
}

export function taken({ req, services: { pool: db } }: Context) {
  db.query('select ' + req.query.a); // want sql-injection
}

export function later(ctx?: Context) {
  const { req, services } = ctx!;
  services.pool.query('select ' + req.query.a); // want sql-injection
}

export const inline = ({ req, res }: { req: Request; res: Response }) => res.redirect(req.query.next); // want open-redirect
