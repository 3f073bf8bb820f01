const _ = require('lodash');
const shell = require('shelljs');
const input = JSON.parse(location.search);

_.merge({}, input); // want prototype-pollution
_.merge({}, { name: 'a' + input.name });
_.set({}, input.path, 1); // want prototype-pollution
_.set({}, 'a.b', input.value);
_.template(input.text); // want template-injection
_.each([input.a], (a) => shell.exec(a)); // want command-injection
shell.exec(require('shell-quote').quote(['ls', input.a]));
require('execa').command(input.a); // want command-injection
require('ejs').render(input.text); // want template-injection
document.write(require('ejs').render('<%= a %>', input));
document.write(require('escape-html')(input.a));
require('node-serialize').unserialize(input.a); // want unsafe-deserialization
require('libxmljs').parseXml(input.a, { noent: true }); // want xxe
require('libxmljs').parseXml(input.a);
require('xpath').select(`//a[@b='${input.a}']`); // want xpath-injection
require('ldapjs').createClient().search('o=a', { filter: `(a=${input.a})` }); // want ldap-injection
require('jexl').eval(input.a); // want expression-injection
