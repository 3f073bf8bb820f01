export default function (v) { return v; }
export const drop = () => 'safe', DEBUG = false;
export let live = 'safe';
export function fill() { live = source(); }
