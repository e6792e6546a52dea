/** Generated inputs for the window. */

/** Flat BLIF: lanes of registers, each fed by five levels of gates that read its own lane and now and then the one before. */
export function flatDesign(gates) {
  const [width, levels] = [32, 5];
  const lanes = Math.ceil(gates / (width * levels));
  const bits = [...Array(width).keys()];
  const lines = [
    '.model generated',
    `.inputs ${bits.map((k) => `d[${k}]`).join(' ')}`,
    `.outputs ${bits.map((k) => `lane${lanes - 1}[${k}]`).join(' ')}`,
  ];
  let seed = 1;
  const below = (end) => ((seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) % 65521) % end;
  for (let lane = 0; lane < lanes; lane++) {
    let nets = bits.map((k) => (k % 4 ? `lane${lane}[${k}]` : lane ? `lane${lane - 1}[${k}]` : `d[${k}]`));
    for (let level = 0; level < levels; level++) {
      nets = nets.map((net, k, all) => {
        lines.push(
          `.names ${net} ${all[(k + 1 + below(3)) % width]} n${lane}_${level}_${k}`,
          ['11 1', '10 1', '00 0'][below(3)],
        );
        return `n${lane}_${level}_${k}`;
      });
    }
    nets.forEach((net, k) => lines.push(`.latch ${net} lane${lane}[${k}] 0`));
  }
  return `${lines.join('\n')}\n.end\n`;
}

/** Yosys JSON with so many cells, as netlistsvg takes it too. */
export function cellsAsJson(amount) {
  const bits = [...Array(16).keys()].map((k) => k + 3);
  const ports = { clk: { direction: 'input', bits: [2] }, d: { direction: 'input', bits: [...bits] } };
  const cells = {};
  for (let k = 0; k < amount; k++) {
    const [a, b] = [bits.at(-16), bits.at(-15 + (k % 3))];
    const net = bits.push(bits.length + 3) + 2;
    cells[`c${k}`] =
      k % 96 >= 80
        ? {
            type: '$_DFF_P_',
            port_directions: { C: 'input', D: 'input', Q: 'output' },
            connections: { C: [2], D: [a], Q: [net] },
          }
        : {
            type: ['$_AND_', '$_OR_', '$_XOR_'][k % 3],
            port_directions: { A: 'input', B: 'input', Y: 'output' },
            connections: { A: [a], B: [b], Y: [net] },
          };
  }
  return JSON.stringify({
    modules: { top: { ports: { ...ports, q: { direction: 'output', bits: bits.slice(-16) } }, cells, netnames: {} } },
  });
}

/** A dump of a counter, with its wires at many rates. */
export function longDump(ticks) {
  const wires = [...Array(14).keys()].map((k) => ({ code: String.fromCharCode(65 + k), period: Math.round(2.4 ** k) }));
  const lines = [
    '$timescale 1ns $end',
    '$scope module top $end',
    '$var wire 16 ! count [15:0] $end',
    ...wires.map(({ code }, k) => `$var wire 1 ${code} w${k} $end`),
    '$upscope $end',
    '$enddefinitions $end',
  ];
  for (let tick = 0; tick < ticks; tick++) {
    lines.push(`#${tick}`, `b${(tick & 0xffff).toString(2)} !`);
    for (const { code, period } of wires) if (tick % period === 0) lines.push(`${(tick / period) & 1}${code}`);
  }
  return `${lines.join('\n')}\n#${ticks}\n`;
}
