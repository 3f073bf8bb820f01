import { z } from "zod";

const slug = () => z.string().regex(/^[a-z0-9_]+$/);
enum Speed { Fast = "fast", Slow = "slow" }
const Base = z.object({ name: slug().min(1), note: z.string().max(40) });
export const Job = Base.extend({
  speed: z.nativeEnum(Speed).optional(),
  owner: z.object({ id: z.uuid(), mail: z.string().email() }),
  tags: z.array(slug()),
  loose: z.string().regex(/[a-z]+/),
  either: z.union([z.number(), z.string()]),
  size: z.string().transform(Number),
  decoded: z.string().base64().transform((text) => atob(text)),
  flag: z.coerce.boolean(),
  filter: z.any(),
});
export const Named = Base.pick({ name: true });
