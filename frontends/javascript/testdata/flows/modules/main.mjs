import keep, { renamed, live, fill, DEBUG, space, run } from './barrel.mjs';
import * as all from './barrel.mjs';
import common, { member } from './common.cjs';
import lib from 'lib';

sink(keep(source())); // want flow
sink(renamed(source())); // want flow
sink(all.drop(source()));
sink(all.renamed(source())); // want flow
sink(space.default(source())); // want flow
sink(common.member(source())); // want flow
sink(member(source())); // want flow
fill();
sink(live); // want flow
if (DEBUG) sink(source());
run(source()); // want flow
all.run(source()); // want flow
lib.run(source()); // want flow
import('./leaf.mjs').then((leaf) => sink(leaf.default(source()))); // want flow
sink((await import('./common.cjs')).default.member(source())); // want flow
