const { app, ipcMain, shell, BrowserWindow } = require('electron');
const fs = require('fs');

const window = new BrowserWindow();
ipcMain.handle('read', (event, name) => fs.readFileSync(name)); // want path-traversal
ipcMain.on('home', (event) => fs.readFileSync(event.frameId));
ipcMain.on('open', (event, { link }) => shell.openExternal(link)); // want open-redirect
app.on('open-url', (event, url) => window.webContents.executeJavaScript(`show("${url}")`)); // want code-injection
