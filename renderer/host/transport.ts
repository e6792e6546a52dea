import type { HostMessage, Request } from '../../core/jobs/protocol';

export interface Transport {
  send(request: Request): void;
}

declare global {
  interface Window {
    /** Electron's preload script puts this here. */
    latchwork?: Transport & { listen(listener: (message: HostMessage) => void): void };
  }
}

/** Electron's channel if there is one, and else a socket to the server that sent the page. */
export function connect(onMessage: (message: HostMessage) => void, onLost: () => void): Transport {
  if (window.latchwork) {
    window.latchwork.listen(onMessage);
    return window.latchwork;
  }
  const socket = new WebSocket(`ws://${location.host}/${location.search}`);
  const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
  socket.addEventListener('message', ({ data }) => onMessage(JSON.parse(data as string) as HostMessage));
  socket.addEventListener('close', onLost);
  return { send: (request) => void opened.then(() => socket.send(JSON.stringify(request))) };
}
