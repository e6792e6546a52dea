import fc from 'fast-check';
import { job, seeded } from '../../support/designs';
import { READERS } from '../../support/readers';

test.each(Object.keys(READERS))('%s, mutated, gives a result or an error with a place', async (reader) => {
  const { files, file, request } = await READERS[reader]();
  const text = files[file];
  const pieces = fc.oneof(
    fc.constantFrom('', '\n', ' ', '0', '9', '"', '-1', '(', '\0', '99999999999'),
    fc.nat(text.length).map((at) => text.slice(at, at + 12)),
  );
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(text.length)), fc.nat(6), pieces), { minLength: 1, maxLength: 3 });
  let refused = 0;
  await fc.assert(
    fc.asyncProperty(edits, async (changes) => {
      const mutated = changes.reduce(
        (now, [at, length, piece]) => now.slice(0, at) + piece + now.slice(at + length),
        text,
      );
      const reply = await job(...request(file, (own) => own, mutated), { ...files, [file]: mutated });
      const [first] = reply.failure?.diagnostics ?? reply.diagnostics ?? [];
      refused += Number(Boolean(first));
      const { kind = 'result' } = reply.failure ?? {};
      const isLocated = kind === 'result' || (kind !== 'fault' && first.span?.line > 0);
      expect(isLocated || first.message).toBe(true);
    }),
    seeded(100),
  );
  expect(refused).toBeGreaterThan(0);
});
