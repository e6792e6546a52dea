import fs from 'node:fs';
import path from 'node:path';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
};

/** CodeMirror and the docking library write style elements, so styles may be inline. Scripts may not. */
function contentSecurityPolicy(connect: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    "worker-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "font-src 'self'",
    `connect-src ${connect}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

export interface Page {
  body: Buffer;
  headers: Record<string, string>;
}

/** A file of the built renderer, for the app and the server alike. `connect` is all that the page may connect to. */
export function readPage(folder: string, urlPath: string, connect = "'none'"): Page | undefined {
  const name = urlPath === '/' ? 'index.html' : /^\/(assets\/\w[\w.-]*)$/.exec(urlPath)?.[1];
  if (!name || !fs.existsSync(path.join(folder, name))) return undefined;
  const headers = {
    'Content-Type': TYPES[path.extname(name)] ?? 'application/octet-stream',
    'Content-Security-Policy': contentSecurityPolicy(connect),
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
  };
  return { body: fs.readFileSync(path.join(folder, name)), headers };
}
