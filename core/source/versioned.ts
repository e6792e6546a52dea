import * as z from 'zod/mini';
import { unreadable } from './diagnostic';
import type { SourceFile } from './source-file';

/** A JSON file of Latchwork's own. `what` names it in messages, and `wrongKeys` has better ones for some keys. */
export function readVersioned<Schema extends z.ZodMiniType>(
  source: SourceFile,
  schema: Schema,
  known: number,
  what: string,
  wrongKeys = new Map<string, string>(),
): z.output<Schema> {
  const placeOf = (offset: number) => source.span(Math.max(offset, 0), Math.max(offset, 0) + 1);
  let json: unknown;
  try {
    json = JSON.parse(source.text);
  } catch (thrown) {
    const { message } = thrown as Error;
    throw unreadable(
      `the ${what} is not JSON: ${message.replace(/\s+/g, ' ')}`,
      placeOf(Number(/position (\d+)/.exec(message)?.[1] ?? 0)),
    );
  }
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const key = String(parsed.error.issues[0].path[0] ?? 'version');
  const version = z.object({ version: z.number() }).safeParse(json).data?.version ?? 0;
  const message =
    version > known
      ? `the ${what} has version ${version}, and this Latchwork reads version ${known}; open it with a newer one`
      : key === 'version'
        ? `the ${what} must be an object with "version": ${known}`
        : key === 'format'
          ? `this is no ${what} of Latchwork's`
          : (wrongKeys.get(key) ?? `"${key}" has the wrong type`);
  throw unreadable(message, placeOf(source.text.indexOf(`"${key}"`)));
}
