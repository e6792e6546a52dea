import type { HostMessage, Request } from '../../core/jobs/protocol';

export interface Transport {
  send(request: Request): void;
}

declare global {
  interface Window {
    /** Electron's preload script puts this here. */
    latchwork?: Transport & { connect(): void };
  }
}

function withTypedArrays(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || !value || !('typedArray' in value && 'base64' in value)) return value;
  const text = atob(String(value.base64));
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  if (value.typedArray === 1) return bytes;
  return value.typedArray === 4 ? new Int32Array(bytes.buffer) : new Float64Array(bytes.buffer);
}

/** Electron's channel if there is one, and else a socket to the server that sent the page. */
export function connect(onMessage: (message: HostMessage) => void, onLost: () => void): Transport {
  if (window.latchwork) {
    window.addEventListener('message', ({ source, ports }) => {
      if (source === window && ports.length) ports[0].onmessage = ({ data }) => onMessage(data as HostMessage);
    });
    window.latchwork.connect();
    return window.latchwork;
  }
  const socket = new WebSocket(`ws://${location.host}/${location.search}`);
  const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
  socket.addEventListener('message', ({ data }) =>
    onMessage(
      JSON.parse(
        data as string,
        (data as string).includes('"typedArray"') ? withTypedArrays : undefined,
      ) as HostMessage,
    ),
  );
  socket.addEventListener('close', onLost);
  return { send: (request) => void opened.then(() => socket.send(JSON.stringify(request))) };
}
