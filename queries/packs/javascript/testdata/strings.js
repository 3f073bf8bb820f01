const { exec } = require('child_process');
const input = location.search;

exec(input.trim().split(',')[0]); // want command-injection
exec('sleep ' + parseInt(input, 10));
exec('sleep ' + input.length);
exec('ls ' + input.replace(/[^a-z0-9_]/gi, ''));
exec('ls ' + input.replace(/[^a-z0-9_]/i, '')); // want command-injection
exec('ls ' + input.replace(/;/g, '')); // want command-injection
exec("ls '" + input.replace(/'/g, "'\\''") + "'");
document.write(input.replace(/&/g, '&amp;').replace(/</g, '&lt;'));
document.write(encodeURIComponent(input));
document.write(decodeURIComponent(encodeURIComponent(input))); // want xss
exec('ls ' + encodeURIComponent(input));
exec('ls ' + encodeURI(input)); // want command-injection
new RegExp(input); // want regex-injection
new RegExp(input.replace(/[.*+?^${}()|[\]\\]/g, '\\$&'));
eval(input); // want code-injection
eval('x = ' + JSON.stringify(input));
new Function('a', input); // want code-injection
setTimeout('go(' + input + ')', 1); // want code-injection
