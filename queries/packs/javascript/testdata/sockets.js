const { WebSocketServer } = require('ws');

require('socket.io')(80).on('connection', (socket) => socket.on('run', (data) => eval(data.code))); // want code-injection
new WebSocketServer().on('connection', (socket) => socket.on('message', (data) => eval(data))); // want code-injection
