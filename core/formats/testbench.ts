/** Testbenches that replay a run on a design, and check its outputs in every tick. */
import { bitNames } from '../netlist/bit-level';
import type { NamedNet, Netlist } from '../netlist/netlist';
import type { Bus } from './buses';
import { verilogInterface } from './verilog-writer';
import { vhdlInterface } from './vhdl-writer';

export interface TestVector {
  /** By wire of each port, the least significant first, as `0`, `1`, or `-` for an output that is not checked. */
  inputs: string;
  outputs: string;
}

const HEADER = 'Written by Latchwork. It prints PASS, or the first tick whose outputs are not as expected.';

/** For each port, the places of its wires in a vector. */
function placesOf(ports: NamedNet[]): number[][] {
  let next = 0;
  return ports.map(({ type }) => bitNames('', type).map(() => next++));
}

/** It connects by name, so it fits the design's own Verilog as well as the exported one. */
export function writeVerilogTestbench(netlist: Netlist, vectors: TestVector[]): string {
  const { module, clock, reset, inputs, outputs } = verilogInterface(netlist);
  const [given, observed] = [netlist.inputs, netlist.outputs].map(placesOf);
  const lastOutput = Math.max(0, observed.flat().length - 1);
  const idle = Number(netlist.clock?.isFalling ?? false);
  const connected =
    (vector: string, places: number[][]) =>
    ({ name, members }: Bus) =>
      `.${name}({${members
        .flatMap((k) => places[k])
        .map((k) => `${vector}[${k}]`)
        .reverse()
        .join(', ')}})`;
  const connections = [
    ...(clock ? [`.${clock}(clock)`] : []),
    ...(reset ? [`.${reset}(1'b0)`] : []),
    ...inputs.map(connected('stimulus', given)),
    ...outputs.map(connected('observed', observed)),
  ];
  // One bit more than there are wires, since a vector cannot be empty.
  const [inputRange, outputRange] = [given, observed].map((places) => `[0:${places.flat().length}]`);
  const literal = (bits: string): string => `${bits.length + 1}'b${bits}0`;
  const steps = vectors.map(
    ({ inputs: driven, outputs: wanted }) =>
      `    tick(${[driven, wanted.replaceAll('-', '0'), wanted.replace(/./g, (bit) => (bit === '-' ? '0' : '1'))].map(literal).join(', ')});`,
  );
  return `// ${HEADER}
module latchwork_testbench;
  reg clock = 1'b${idle};
  reg ${inputRange} stimulus;
  wire ${outputRange} observed;
  integer ticks = 0;

  ${module} dut (
    ${connections.join(',\n    ')}
  );

  task tick(input ${inputRange} given, input ${outputRange} expected, input ${outputRange} checked);
    begin
      ticks = ticks + 1;
      stimulus = given;
      #1 if ((observed & checked) !== expected) begin
        $display("FAIL in tick %0d: the outputs are %b, not %b", ticks, observed[0:${lastOutput}], expected[0:${lastOutput}]);
        $finish;
      end
      clock = ~clock;
      #1 clock = ~clock;
    end
  endtask

  initial begin
${steps.join('\n')}
    $display("PASS");
    $finish;
  end
endmodule
`;
}

/** It fits the exported VHDL. */
export function writeVhdlTestbench(netlist: Netlist, vectors: TestVector[]): string {
  const { entity, clock, reset, inputs, outputs } = vhdlInterface(netlist);
  const [given, observed] = [netlist.inputs, netlist.outputs].map(placesOf);
  const connected = (vector: string, places: number[][]) => (name: string, k: number) =>
    places[k].map((place, bit) => `${name}${places[k].length > 1 ? `(${bit})` : ''} => ${vector}(${place})`);
  const connections = [
    ...(clock ? [`${clock} => clock`] : []),
    ...(reset ? [`${reset} => '0'`] : []),
    ...inputs.flatMap(connected('stimulus', given)),
    ...outputs.flatMap(connected('observed', observed)),
  ];
  return `-- ${HEADER}
library ieee;
use ieee.std_logic_1164.all;

entity latchwork_testbench is
end entity;

architecture replay of latchwork_testbench is
  signal clock : std_logic := '${Number(netlist.clock?.isFalling ?? false)}';
  signal stimulus : std_logic_vector(0 to ${given.flat().length - 1});
  signal observed : std_logic_vector(0 to ${observed.flat().length - 1});
begin
  dut : entity work.${entity} port map (
    ${connections.join(',\n    ')}
  );

  process
    variable ticks : natural := 0;
    procedure tick(given : std_logic_vector(stimulus'range); expected : std_logic_vector(observed'range)) is
    begin
      ticks := ticks + 1;
      stimulus <= given;
      wait for 1 ns;
      for k in observed'range loop
        assert expected(k) = '-' or observed(k) = expected(k)
          report "FAIL in tick " & integer'image(ticks) & ", output " & integer'image(k + 1) severity failure;
      end loop;
      clock <= not clock;
      wait for 1 ns;
      clock <= not clock;
    end procedure;
  begin
${vectors.map((vector) => `    tick("${vector.inputs}", "${vector.outputs}");`).join('\n')}
    report "PASS";
    wait;
  end process;
end architecture;
`;
}
