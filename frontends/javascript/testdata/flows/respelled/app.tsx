import { run, other, named } from "./index.js";

class Paper {
  abstract: string = "";
  title = "";
}
const paper = new Paper();
paper.abstract = source();
run(paper.abstract);
other(source());
named(paper.title);

export const view = <p>Q & A {2 & 1 ? sink(source()) : null}</p>;
export const more = <p>R&D {3 & 1 ? sink(source()) : null}</p>; // want flow
