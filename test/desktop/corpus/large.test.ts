import fs from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '../../support/scratch';
import { launch } from '../app';

test('a 20,000-gate netlist is drawn around its fault, and designs that cannot be proved are drawn too', async () => {
  const files = [
    'netlists/iscas89/bench/s38417.bench',
    'pairs/s38417-faulty.blif',
    'netlists/yosys-json/netlistsvg/generics.json',
    'netlists/epfl/ctrl.aig',
    'netlists/vcd/verilator__vlt_dump.vcd',
  ];
  const contents = files.map((file) => [
    path.basename(file),
    fs.readFileSync(path.join(process.env.LATCHWORK_CORPUS, file)),
  ]);
  const ui = await launch({
    project: scratchFolder({
      ...Object.fromEntries(contents),
      'latchwork.json': '{ "version": 1, "design": "s38417-faulty.blif", "baseline": "s38417.bench" }',
    }),
  });
  const openFile = (name) => ui.page.locator('.files .row', { hasText: name }).click();
  try {
    await ui.status('constructive');
    await ui.press('Compare');
    await ui.confirm('Compare');
    await ui.page.locator('.results .parting').first().click();
    await ui.page.locator('.diagram-netlist .shape.selected').first().waitFor();
    await ui.picture('large');
    await openFile('generics.json');
    await ui.status('can only be drawn');
    await ui.page.locator('.diagram-netlist .opaque').first().waitFor();
    await ui.tab('Problems');
    await ui.picture('black-boxes');
    await openFile('ctrl.aig');
    await ui.page.locator('.diagram-netlist .crumbs', { hasText: 'ctrl' }).waitFor();
    await ui.page.locator('.diagram-netlist .shape').first().waitFor();
    await openFile('verilator');
    await ui.page.locator('.dump [data-wave]').first().waitFor();
    await ui.picture('binary-and-dump');
    expect(ui.errors).toEqual([]);
  } finally {
    await ui.quit();
  }
});
