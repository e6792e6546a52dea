import electron, { contextBridge, ipcRenderer } from 'electron';
import { CHANNEL, DROP_CHANNEL, PORT_CHANNEL } from './channel';

interface Drop {
  isTrusted: boolean;
  dataTransfer: { files: ArrayLike<Parameters<Electron.WebUtils['getPathForFile']>[0] & { path?: string }> } | null;
}

const page = globalThis as unknown as {
  addEventListener(type: 'drop', listener: (event: Drop) => void, captures: true): void;
  postMessage(message: string, origin: string, ports: unknown[]): void;
};

contextBridge.exposeInMainWorld('latchwork', {
  send: (request: unknown) => ipcRenderer.send(CHANNEL, request),
  // The page gets a port in a message. The bridge would copy each answer once more, and a large netlist takes long.
  connect() {
    const { port1, port2 } = new MessageChannel();
    ipcRenderer.postMessage(PORT_CHANNEL, null, [port1]);
    page.postMessage('host', '/', [port2]);
  },
});

// A real drop is the user's choice of a path, as one in a dialog is. The page cannot send on this channel.
page.addEventListener(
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
