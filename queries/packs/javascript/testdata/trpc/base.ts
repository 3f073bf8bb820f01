import { initTRPC } from '@trpc/server';

const t = initTRPC.context<{ home: string }>().meta<{}>().create();
export const router = t.router;
export const guarded = t.procedure.use(t.middleware(({ next }) => next()));
