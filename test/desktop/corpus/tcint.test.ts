import fs from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '../../support/scratch';
import { launch } from '../app';

test('a 16-module bus interface is drawn, simulated, changed in one line, compared and followed to that line', async () => {
  const read = (extension) =>
    fs.readFileSync(path.join(process.env.LATCHWORK_CORPUS, `esterel/cec/test-tcint-noint.${extension}`));
  const ui = await launch({ project: scratchFolder({ 'tcint.strl': read('strl'), 'tcint.eso': read('eso') }) });
  try {
    await ui.status('constructive');
    await ui.shape('flow', 'run DRIVE').waitFor();
    await ui.picture('tcint-flow');
    await ui.tab('Netlist');
    await ui.shape('netlist', 'DRIVE').waitFor();
    await ui.picture('tcint-netlist');

    await ui.page.getByLabel('Load a trace').selectOption('tcint.eso');
    await ui.page.getByLabel('Filter signals').fill('Rom');
    await ui.page.locator('[data-wave="output RomCE"] .level[data-level="1"]').waitFor({ state: 'attached' });
    await ui.shape('netlist', 'DRIVE').dblclick();
    await ui.page.locator('.diagram-netlist .crumbs button', { hasText: 'DRIVE' }).waitFor();
    await ui.page.locator('.diagram-netlist .register').first().waitFor();
    await ui.picture('tcint-simulation');

    await ui.page.locator('.cm-content').focus();
    await ui.page.keyboard.press('Control+Alt+g');
    await ui.page.keyboard.press('Control+a');
    await ui.page.keyboard.type('402\n');
    await ui.page.keyboard.press('Home');
    await ui.page.keyboard.insertText('pause; ');
    await ui.page.keyboard.press('Control+Home');
    await ui.press('Compare');
    await ui.confirm('Compare');
    await ui.page.locator('.results h2', { hasText: 'Different' }).waitFor();
    await ui.page.locator('.results .cause', { hasText: 'line 402' }).click();
    await ui.page.locator('.diagram-netlist .selected:is(.added, .changed)').waitFor();
    expect((await ui.currentLine()).trim()).toBe('pause; emit PopRFifo;');
    await ui.picture('tcint-comparison');
    await ui.tab('Control flow');
    await ui.page.locator('.diagram-flow .selected').first().waitFor();
    await ui.picture('tcint-followed');
    expect(ui.errors).toEqual([]);
  } finally {
    await ui.quit();
  }
});
