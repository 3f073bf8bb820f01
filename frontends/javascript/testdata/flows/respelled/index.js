export run from "./run.js";
export other, { named } from "./other.js";
