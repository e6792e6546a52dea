import { windowForEachTest } from './app';

const open = windowForEachTest();
const row = ({ page }, key) => page.locator(`.waveforms [data-wave="${key}"]`);
const level = (ui, key, value) =>
  row(ui, key)
    .locator('.level', { hasText: new RegExp(`^${value}$`) })
    .waitFor();
const atTick = ({ page }, tick) =>
  page.locator('.toolbar .tick', { hasText: new RegExp(`^tick ${tick}\\b`) }).waitFor();
const order = ({ page }) =>
  page.locator('.waveforms .wave').evaluateAll((rows) => rows.map(({ title }) => title).join(' '));

/** The middle of a tick on a wave, at the first zoom. */
async function pointOf(ui, key, tick) {
  const [canvas, name] = [await ui.page.locator('.waveforms canvas').boundingBox(), await row(ui, key).boundingBox()];
  return [canvas.x + 34 * (tick - 0.5), name.y + name.height / 2];
}

async function draw(ui, key, first, last) {
  await ui.page.mouse.move(...(await pointOf(ui, key, first)));
  await ui.page.mouse.down();
  await ui.page.mouse.move(...(await pointOf(ui, key, last)), { steps: 3 });
  await ui.page.mouse.up();
}

test('inputs are drawn with the mouse, and a value is followed back to them and to its line', async () => {
  const ui = await open('abro');
  await ui.status('constructive');
  await draw(ui, 'input A', 2, 3);
  await level(ui, 'input A', 1);
  await draw(ui, 'input B', 5, 6);
  await level(ui, 'input B', 1);
  await row(ui, 'output O').click();
  await ui.page.keyboard.press('Home');
  await ui.page.keyboard.press('m');
  await ui.button('Next edge').click();
  await atTick(ui, 5);
  await level(ui, 'output O', 1);
  expect(await ui.texts('.waveforms .distances')).toEqual(['A +4']);
  expect((await ui.texts('.mark-ran')).join(' ')).toContain('emit O');

  await ui.page.mouse.dblclick(...(await pointOf(ui, 'output O', 5)));
  await ui.page.locator('.why h2', { hasText: /Why is O =\s*1 in tick 5/ }).waitFor();
  await ui.picture('why');
  const inTick = (tick) => ui.page.locator('.why .summary', { hasText: new RegExp(`Tick ${tick}`, 'i') });
  expect([await inTick(5).innerText(), await inTick(3).innerText()]).toEqual([
    expect.stringMatching(/B\s*1.*line 9/s),
    expect.stringMatching(/A\s*1/),
  ]);
  await inTick(4).getByRole('button', { name: 'line 8' }).click();
  await atTick(ui, 4);
  expect(await ui.currentLine()).toContain('await@WaitA');
});

test('signals are added, grouped, moved, filtered and shown in a radix, and stay so', async () => {
  const ui = await open({
    'm.v':
      'module m(input clk, input [7:0] d, output reg [7:0] q = 0, output z);\nwire low = d[0] & d[1];\nassign z = !low;\nalways @(posedge clk) q <= d;\nendmodule\n',
    'n.strl': 'module N: output O; emit O end module',
    'latchwork.json': '{ "version": 1, "design": "m.v" }',
  });
  await ui.status('constructive');
  await ui.page.mouse.dblclick(...(await pointOf(ui, 'input d[]', 1)));
  await ui.answer('0xfe');
  await level(ui, 'input d[]', 'fe');
  await row(ui, 'input d[]').click();
  await ui.button('More for the signals').click();
  await ui.page.getByRole('menuitemcheckbox', { name: 'Show as signed' }).click();
  await level(ui, 'input d[]', '-2');

  await ui.button('Add a signal').click();
  await ui.pick('', 'low');
  await level(ui, 'gate low', 0);
  await row(ui, 'gate low').dragTo(row(ui, 'input d[]'));
  await row(ui, 'output q[]').click();
  await row(ui, 'output z').click({ modifiers: ['Shift'] });
  await ui.page.keyboard.press('g');
  await ui.answer('Results');
  await ui.page.locator('.waveforms .heading').waitFor();
  expect(await order(ui)).toBe('low d[7:0] Results q[7:0] z');
  await ui.picture('waves');
  await ui.page.getByLabel('Filter signals').fill('q*');
  expect(await order(ui)).toMatch(/^(Results )?q\[7:0\]$/);

  await ui.pick('Control+p', 'n.strl');
  await row(ui, 'output O').waitFor();
  await ui.pick('Control+p', 'm.v');
  await row(ui, 'gate low').waitFor();
  expect(await order(ui)).toBe('low d[7:0] Results q[7:0] z');
});

test('a causality error is replayed wire by wire until it is stuck', async () => {
  const ui = await open('not-constructive');
  await ui.button('Simulate these inputs').click();
  await level(ui, 'output Valid', '⊥');
  await ui.tab('Netlist');
  await ui.button('Replay').click();
  await ui.page.locator('.replay', { hasText: 'Only the inputs and the registers are known' }).waitFor();
  const unknown = () =>
    ui.page.locator('.diagram-netlist[aria-busy=false] .shape[aria-label*="value unknown"]').count();
  await ui.page.locator('.diagram-netlist[aria-busy=false] .shape').first().waitFor();
  const atFirst = await unknown();
  await ui.page.keyboard.press('ArrowRight');
  await ui.page.locator('.replay .steps', { hasText: /^1 of/ }).waitFor();
  await ui.page.keyboard.press('End');
  await ui.page.locator('.replay', { hasText: /Stuck: .* Valid and Ready/ }).waitFor();
  expect([(await unknown()) > 0, (await unknown()) < atFirst]).toEqual([true, true]);
  await ui.picture('replay');
});
