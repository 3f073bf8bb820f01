const wanted = new URLSearchParams(location.search).get('q');
new RegExp(wanted); // level harmless-sink
import(`./locales/${wanted}.js`); // level harmless-sink
import(wanted); // level kept
import(`https://${wanted}/a.js`); // level kept

location.assign(location.href.replace('/en/', '/de/')); // level unusual
location.assign(location.href.split('#')[1]); // level kept
location.assign(new URL(location.href).searchParams.get('to')); // level kept

addEventListener('message', (event) => {
  if (event.origin !== location.origin) return;
  document.write(event.data); // level screened
});
function receive({ source, data }) {
  if (source === parent) document.write(data); // level screened
}
window.onmessage = receive;
addEventListener('message', (event) => document.write(event.data.origin)); // level kept
