function pipeline() {
  const x = source();
  const y = 1 |> twice(%);
  sink(x); // want flow
}
function placeholders() {
  const x = source();
  const t = <%= value %>;
  {{#if debug}}
  sink(x); // want flow
  {{/if}}
}
function conflict() {
  const x = source();
<<<<<<< ours
  sink(x); // want flow
=======
  sink(x + 1); // want flow
>>>>>>> theirs
}
function unclosed() { if (ready) { sink(source()) } // want flow
function intact(x) {
  sink(x); // want flow
}
intact(source());
