/** How a file was stored, so that saving can store it the same way. */
export interface TextStyle {
  encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | 'latin1';
  hasByteOrderMark: boolean;
  lineEnd: '\n' | '\r\n' | '\r';
}

export const PLAIN_TEXT: TextStyle = { encoding: 'utf-8', hasByteOrderMark: false, lineEnd: '\n' };

function wideEncoding(bytes: Buffer): TextStyle['encoding'] | undefined {
  if (bytes.length < 2) return undefined;
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Every format that is read starts in ASCII, where UTF-16 makes each second byte 0.
  if (bytes[0] !== 0 && bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 && bytes[1] !== 0 ? 'utf-16be' : undefined;
}

/** UTF-16 by its mark or its zeros, else UTF-8 where that is valid, else Latin-1, which loses no byte. */
export function decodeText(bytes: Buffer): { text: string; style: TextStyle } {
  let encoding = wideEncoding(bytes) ?? 'utf-8';
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: encoding === 'utf-8', ignoreBOM: true }).decode(bytes);
  } catch {
    encoding = 'latin1';
    text = bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
  }
  const hasByteOrderMark = text.startsWith('\ufeff');
  const lineEnd = (/\r\n?|\n/.exec(text)?.[0] ?? '\n') as TextStyle['lineEnd'];
  if (hasByteOrderMark) text = text.slice(1);
  return {
    text: text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text,
    style: { encoding, hasByteOrderMark, lineEnd },
  };
}

/** Text that Latin-1 cannot hold is stored as UTF-8. */
export function encodeText(text: string, { encoding, hasByteOrderMark, lineEnd }: TextStyle): Buffer {
  const stored = (hasByteOrderMark ? '\ufeff' : '') + text.replaceAll('\n', lineEnd);
  if (encoding === 'utf-16le') return Buffer.from(stored, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(stored, 'utf16le').swap16();
  return Buffer.from(stored, encoding === 'latin1' && !/[\u0100-\uffff]/.test(stored) ? 'latin1' : 'utf-8');
}
