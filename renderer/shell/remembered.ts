import { computed, shallowRef, watch, type WritableComputedRef } from 'vue';
import * as z from 'zod/mini';

const VERSION = 1;
const envelope = z.object({ version: z.number(), value: z.unknown() });

function storedAt(key: string): z.output<typeof envelope> | undefined {
  try {
    return envelope.safeParse(JSON.parse(localStorage.getItem(key) ?? 'null')).data;
  } catch {
    return undefined;
  }
}

/** A value that outlives the window. One that a newer version stored is left alone, and a full store only costs the memory of it. */
export function useRemembered<Schema extends z.ZodMiniType>(
  key: () => string,
  schema: Schema,
  fresh: () => z.output<Schema>,
): WritableComputedRef<z.output<Schema>> {
  const load = (): z.output<Schema> => {
    const stored = storedAt(key());
    return (stored?.version === VERSION ? schema.safeParse(stored.value).data : undefined) ?? fresh();
  };
  const current = shallowRef(load());
  watch(key, () => (current.value = load()), { flush: 'sync' });
  return computed({
    get: () => current.value,
    set(value) {
      current.value = value;
      try {
        if ((storedAt(key())?.version ?? 0) <= VERSION)
          localStorage.setItem(key(), JSON.stringify({ version: VERSION, value }));
      } catch {
        return;
      }
    },
  });
}
