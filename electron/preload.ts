import { contextBridge, ipcRenderer } from 'electron';
import { CHANNEL } from './channel';

contextBridge.exposeInMainWorld('latchwork', {
  send: (request: unknown) => ipcRenderer.send(CHANNEL, request),
  listen: (listener: (message: unknown) => void) =>
    void ipcRenderer.on(CHANNEL, (_event, message) => listener(message)),
});
