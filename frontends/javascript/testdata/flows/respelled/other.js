export default function (x) { sink(x); } // want flow
export function named(x) { sink(x); }
