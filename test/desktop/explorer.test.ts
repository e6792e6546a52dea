import fs from 'node:fs';
import path from 'node:path';
import { moduleOf } from '../support/designs';
import { windowForEachTest } from './app';

const open = windowForEachTest();
const settled = ({ page }, crumb) =>
  page.locator('.diagram-netlist[aria-busy=false] .crumbs button:last-child', { hasText: crumb }).waitFor();
const drawn = ({ page }, kinds = '') =>
  page
    .locator(`.diagram-netlist .shape${kinds}`)
    .evaluateAll((shapes) => shapes.map(({ dataset }) => dataset.text).sort());
const choose = async ({ page, button }, item) => {
  await button('More').click();
  await page.getByRole('menuitem', { name: item }).click();
};

test('an instance opens in place and stays put, is entered and left, and search goes into a closed one', async () => {
  const ui = await open({
    'm.strl': `${moduleOf('run One / Long || run Two / Long')}module Long: input A; ${'await A; '.repeat(24)} end module`,
  });
  await ui.tab('Netlist');
  const before = await ui.shape('netlist', 'Two').boundingBox();
  expect(await drawn(ui, '.block')).toEqual(['One', 'Two']);
  await ui.shape('netlist', 'Two').click();
  await ui.page.keyboard.press('Space');
  await ui.page.locator('.diagram-netlist[aria-busy=false] .region').waitFor();
  expect(await drawn(ui, '.block')).toEqual(['One']);
  const after = await ui.shape('netlist', 'Two').boundingBox();
  expect(Math.hypot(after.x - before.x, after.y - before.y)).toBeLessThan(2);
  await ui.picture('in-place');

  await ui.pick('Control+t', 'One.await7_r*');
  await settled(ui, 'One');
  await ui.page.locator('.diagram-netlist .selected[data-text="await7_reg"]').waitFor();
  const register = await ui.shape('netlist', 'await7_reg').boundingBox();
  await ui.page.locator('.diagram-netlist .minimap').click({ position: { x: 3, y: 3 } });
  expect((await ui.shape('netlist', 'await7_reg').boundingBox()).x).not.toBeCloseTo(register.x, 0);
  await ui.button('Go back').click();
  await settled(ui, /^M$/);
  await ui.button('Go forward').click();
  await settled(ui, 'One');
});

test('a cone grows, paths are shown, a net lights up under the pointer, and the picture is exported', async () => {
  const ui = await open({
    'm.bench':
      'INPUT(a)\nINPUT(b)\nOUTPUT(y)\nr = DFF(w)\nu = AND(a, r)\nv = OR(u, b)\nw = XOR(v, u)\ny = NAND(r, b)\n',
  });
  await ui.shape('netlist', 'w').click();
  const middle = () =>
    ui
      .shape('netlist', 'w')
      .boundingBox()
      .then(({ x, width }) => x + width / 2);
  const place = await middle();
  expect(await ui.page.locator('.inspector').innerText()).toMatch(/v xor u.*line 7.*\(2\).*\(1\)/is);
  await ui.page.keyboard.press('i');
  await settled(ui, 'cone of w');
  expect(await drawn(ui, ':not(.input, .output)')).toEqual(['u', 'v', 'w']);
  expect(await middle()).toBeCloseTo(place, 0);
  await ui.page.keyboard.press('Shift+I');
  await ui.page.locator('.diagram-netlist[aria-busy=false] .register').waitFor();
  await ui.picture('cone');

  await ui.button('Go back').click();
  await choose(ui, 'Deepest path');
  await settled(ui, 'deepest path, 3 gates');
  await ui.shape('netlist', 'u').click();
  await ui.button('Path to…').click();
  await ui.pick('', 'y');
  await settled(ui, 'u to y');
  expect(await drawn(ui, ':not(.input, .output)')).toEqual(['r', 'u', 'w', 'y']);

  const pixels = () => ui.page.locator('.diagram-netlist .canvas canvas').evaluate((canvas) => canvas.toDataURL());
  const plain = await pixels();
  await ui.shape('netlist', 'w').hover();
  await ui.page.locator('.diagram-netlist .canvas[data-hovered]').waitFor();
  expect(await pixels()).not.toBe(plain);

  for (const format of ['SVG', 'PNG']) {
    await choose(ui, `Export as ${format}`);
    await ui.page.locator('.notice', { hasText: `Wrote build/m-netlist.${format.toLowerCase()}` }).waitFor();
  }
  expect(ui.read('build/m-netlist.svg')).toMatch(/^<svg .*>w</s);
  expect(fs.readFileSync(path.join(ui.project, 'build/m-netlist.png')).subarray(0, 4)).toEqual(
    Buffer.from('\x89PNG', 'latin1'),
  );
});

test('the picture follows the typing, stays through an error, and is read out shape by shape', async () => {
  const ui = await open('abro');
  await ui.status('constructive');
  await ui.replaceLine('emit O', 'emit O; pause@Rest');
  await ui.tab('Netlist');
  await ui.shape('netlist', 'Rest_reg').waitFor();
  await ui.replaceLine('emit O', 'emit (');
  await ui.page.locator('.diagram-netlist .stale [data-text="Rest_reg"]').waitFor();
  await ui.replaceLine('emit (', 'emit O');
  await ui.shape('netlist', 'Rest_reg').waitFor({ state: 'detached' });
  await settled(ui, 'ABRO');
  await ui.pick('Control+0', 'Netlist');
  await ui.page.keyboard.press('ArrowRight');
  const current = await ui.page.evaluate(() =>
    document.getElementById(document.activeElement.getAttribute('aria-activedescendant')).getAttribute('aria-label'),
  );
  expect(current).toMatch(/^(input|register|and|or) \w+/);
});
