import electron, { contextBridge, ipcRenderer } from 'electron';
import { CHANNEL, DROP_CHANNEL } from './channel';

contextBridge.exposeInMainWorld('latchwork', {
  send: (request: unknown) => ipcRenderer.send(CHANNEL, request),
  listen: (listener: (message: unknown) => void) =>
    void ipcRenderer.on(CHANNEL, (_event, message) => listener(message)),
});

interface Drop {
  isTrusted: boolean;
  dataTransfer: { files: ArrayLike<Parameters<Electron.WebUtils['getPathForFile']>[0] & { path?: string }> } | null;
}

// A real drop is the user's choice of a path, as one in a dialog is. The page cannot send on this channel.
(
  globalThis as unknown as { addEventListener(type: 'drop', listener: (event: Drop) => void, captures: true): void }
).addEventListener(
  'drop',
  ({ isTrusted, dataTransfer }) => {
    const [file] = Array.from(dataTransfer?.files ?? []);
    if (isTrusted && file)
      ipcRenderer.send(
        DROP_CHANNEL,
        (electron.webUtils as Electron.WebUtils | undefined)?.getPathForFile(file) ?? file.path,
      );
  },
  true,
);
