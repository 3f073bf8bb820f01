export default function (x) { sink(x); } // want flow
