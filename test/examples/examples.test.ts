import path from 'node:path';
import { EXAMPLES, latchwork } from '../support/command';

test.each([
  ['abro', 'simulate abro.strl --trace abro.eso', 0, '% Output: O'],
  ['cyclic-token-ring', 'check ring.strl', 0, 'cyclic but constructive'],
  ['cyclic-token-ring', 'simulate ring.strl --trace ring.eso', 0, 'Ack3'],
  ['not-constructive', 'check handshake.strl', 1, 'in tick 3, Ready and Valid depend on each other'],
  ['late-change', 'simulate before.strl --trace burst.eso', 0, 'Done'],
  ['late-change', 'simulate after.strl --trace burst.eso', 0, 'Done'],
  ['late-change', 'equiv before.strl after.strl', 1, 'the difference starts at after.strl:14'],
  ['rtl-against-gates', 'equiv gates.v transmitter.v', 0, 'equivalent'],
  ['rtl-against-gates', 'equiv gates.v faulty.v', 1, 'faulty.v:15'],
  ['rtl-against-gates', 'simulate gates.v --trace two-words.vcd', 0, 'busy'],
  ['rtl-against-gates', 'simulate faulty.v --trace two-words.vcd', 1, 'at time'],
  ['rtl-against-gates', 'waves two-words.vcd --at 30', 0, 'data (4 bits) = b'],
  ['bad-states', 'prove lock.aag', 0, 'proved'],
  ['bad-states', 'prove careless.aag', 1, 'both_hold in tick 2'],
  ['valued-signals', 'simulate vending.strl --trace vending.eso', 0, 'Serve Change(30)'],
  ['valued-signals', 'prove vending.strl --run-time', 0, 'proved'],
  ['valued-signals', 'simulate vending.strl --random 100 --parallel --break 22', 0, "'emit Serve' starts"],
  ['host-code', 'check logger.strl', 0, 'constructive'],
  [
    'host-code',
    'simulate logger.strl --random 5',
    1,
    "logger.strl:15:18: error: tick 1 cannot be simulated: the constant 'Empty'",
  ],
  ['sequential-update', 'simulate grant.strl --trace grant.eso', 0, 'Grant3'],
  ['sequential-update', 'check grant.strl --semantics berry', 1, "'latchwork ssa' rewrites it"],
  ['sequential-update', 'ssa grant.strl', 0, 'not [Taken_1 or Taken_2]'],
  ['state-machine', 'simulate crossing.strl --trace walk.eso', 0, 'Chirp'],
  ['state-machine', 'cover crossing.strl --trace walk.eso', 1, 'not covered: Working to Failed'],
  ['state-machine', 'states crossing.strl', 0, '13 states'],
  ['late-change', 'equiv before.strl restyled.strl', 0, 'equivalent'],
])('%s: %s', (example, line, code, said) => {
  const result = latchwork(path.join(EXAMPLES, example), ...line.split(' '));
  expect([result.code, result.out + result.err]).toEqual([code, expect.stringContaining(said)]);
});
