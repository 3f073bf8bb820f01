export function run(code) {
  eval(code); // want code-injection
}
